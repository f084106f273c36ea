// The page shows small counts, and can write files. Only the user's own browser, at the address that was printed, may reach it.
import { createHash, timingSafeEqual } from "node:crypto";
import type { MiddlewareHandler } from "hono";

export const HOST = "127.0.0.1";

/** For the workbench itself. Its fonts are inside its stylesheet. */
const OWN_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "font-src data:",
  "img-src data:",
  "connect-src 'self'",
  "frame-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

/** For a report in a frame. A project's templates can hold scripts, so it gets an origin of its own, and can ask nobody for anything. */
export const FRAME_POLICY = [
  "sandbox allow-scripts allow-downloads",
  "default-src 'none'",
  "script-src 'unsafe-inline'",
  "style-src 'unsafe-inline'",
  "font-src data:",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'self'",
].join("; ");

function isSame(given: string, secret: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(secret));
}

/** The secret is the first part of every path. A cookie would also go to every other program that listens on this computer. */
export function guard(secret: string, port: () => number): MiddlewareHandler {
  return async (context, next) => {
    const { host } = new URL(`http://${HOST}:${port()}`);
    const origin = context.req.header("origin");
    const isOurs = context.req.header("host") === host && (origin === undefined || origin === `http://${host}`);
    if (isOurs && isSame(context.req.path.split("/")[1] ?? "", secret)) await next();
    else context.res = context.text('Use the whole address that "vitalbook open" printed. It is new each time.', 403);
    const { headers } = context.res;
    if (!headers.has("Content-Security-Policy")) headers.set("Content-Security-Policy", OWN_POLICY);
    headers.set("Cache-Control", "no-store");
    headers.set("Referrer-Policy", "same-origin");
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Cross-Origin-Resource-Policy", "same-origin");
  };
}
