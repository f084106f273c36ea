/** A Map or a WeakMap. */
interface Store<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

/** The value under a key, made on first use. */
export function remembered<K, V>(store: Store<K, V>, key: K, make: () => V): V {
  let value = store.get(key);
  if (value === undefined && !store.has(key)) store.set(key, (value = make()));
  return value as V;
}

const MOST_TEXTS = 50_000;

/** A pure function of a text that keeps its answers, and starts afresh when they are very many. */
export function memoized<V>(work: (text: string) => V): (text: string) => V {
  const answers = new Map<string, V>();
  return (text) => {
    if (answers.size === MOST_TEXTS) answers.clear();
    return remembered(answers, text, () => work(text));
  };
}
