// SPDX-License-Identifier: GPL-2.0-or-later
// A tick each second, in a hidden tab too, for as long as the browser lets the page run.

export const TICK_MS = 1000;

/** @type {(() => void)[]} */
const listeners = [];
const worker = new Worker('ticker-worker.js');
const tick = () => listeners.forEach(listener => listener());

worker.onmessage = tick;
// The connection may have gone before the worker was fetched.
worker.onerror = () => setInterval(tick, TICK_MS);
worker.postMessage(TICK_MS);

/** @param {() => void} listener */
export function onTick(listener) {
	listeners.push(listener);
}
