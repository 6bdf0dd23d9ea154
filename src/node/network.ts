import { getDefaultAutoSelectFamilyAttemptTimeout, setDefaultAutoSelectFamilyAttemptTimeout } from "node:net";

/** Allows for a satellite link's round trip, and one lost packet. */
const HANDSHAKE_MS = 2500;

/**
 * Node's Happy Eyeballs gives each address but the last 250 ms, so a slow link with no IPv6 reaches none.
 * The setting is per thread. A longer one, from NODE_OPTIONS, is left alone.
 */
export function allowSlowHandshakes(): void {
  if (getDefaultAutoSelectFamilyAttemptTimeout() < HANDSHAKE_MS) setDefaultAutoSelectFamilyAttemptTimeout(HANDSHAKE_MS);
}
