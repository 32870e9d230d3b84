import { setTimeout as sleep } from "node:timers/promises";

/** Asks `look` until it gives something, and returns that. */
export async function until(what, look, seconds = 20) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(25)) {
    const found = await look();
    if (found) return found;
  }
  throw new Error(`Waited ${seconds} seconds for ${what}.`);
}
