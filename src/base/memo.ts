/** The value under a key, made on first use. */
export function remembered<K, V>(store: Map<K, V>, key: K, make: () => V): V {
  let value = store.get(key);
  if (value === undefined && !store.has(key)) store.set(key, (value = make()));
  return value as V;
}
