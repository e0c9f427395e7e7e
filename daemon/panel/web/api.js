// SPDX-License-Identifier: GPL-2.0-or-later
// The panel's server. Every address is relative, and so carries the link's secret.

import { pageLanguage, t } from './language.js';
import { onTick } from './ticker.js';

const STATUS_PATIENCE_MS = 5000;
const RETRY_MS = 1000;
/* Streams speak about once a second. A radio link can go without either end being told. */
const STREAM_PATIENCE_MS = 8000;

/** @typedef {Record<string, string | number>} Query */

export class Refusal extends Error {
	/**
	 * @param {number} status 0 if nothing answered
	 * @param {string} message
	 */
	constructor(status, message) {
		super(message);
		this.status = status;
	}
}

/**
 * @param {string} resource
 * @param {Query} query
 */
export function address(resource, query = {}) {
	const pairs = Object.entries({ ...query, errors_in: pageLanguage() })
		.map(([key, value]) => `${key}=${encodeURIComponent(value)}`);

	return `api/${resource}?${pairs.join('&')}`;
}

/**
 * @param {string} url
 * @param {RequestInit} options
 */
async function send(url, options = {}) {
	const response = await fetch(url, options).catch(() => {
		throw new Refusal(0, t('The device does not answer.'));
	});

	if (!response.ok)
		throw new Refusal(response.status, await response.text());
	return response;
}

/**
 * @param {string} resource
 * @param {Query} query
 */
export async function get(resource, query = {}) {
	return (await send(address(resource, query))).json();
}

/**
 * For an answer that is not JSON.
 * @param {string} resource
 * @param {object} values
 */
export function postFor(resource, values) {
	const headers = { 'Content-Type': 'application/json' };

	return send(address(resource), { method: 'POST', headers, body: JSON.stringify(values) });
}

/**
 * @param {string} resource
 * @param {object} values
 */
export async function post(resource, values = {}) {
	return (await postFor(resource, values)).json();
}

/**
 * @param {string} resource
 * @param {Query} query
 * @param {Blob} body
 */
export function upload(resource, query, body) {
	const headers = { 'Content-Type': 'application/octet-stream' };

	return send(address(resource, query), { method: 'POST', headers, body });
}

/**
 * Calls @step again and again, never two at once, until @life ends.
 * @param {AbortSignal} life
 * @param {number} pauseMs
 * @param {() => Promise<void>} step
 */
export async function repeat(life, pauseMs, step) {
	while (!life.aborted) {
		// The banner tells of a lost connection, and the next round tries again.
		await step().catch(failure => {
			if (!(failure instanceof Refusal))
				console.error(failure);
		});
		await new Promise(resolve => setTimeout(resolve, pauseMs));
	}
}

/**
 * Follows a stream of events until @life ends, opening it again whenever it breaks.
 * @param {AbortSignal} life
 * @param {string} url
 * @param {(event: any) => void} onEvent
 * @param {(reason: string) => void} onBreak
 */
export function listen(life, url, onEvent, onBreak) {
	if (life.aborted)
		return;

	const source = new EventSource(url);
	let watchdog = 0;
	const close = () => {
		source.close();
		clearTimeout(watchdog);
	};
	const reopen = (/** @type {string} */ reason) => {
		close();
		life.removeEventListener('abort', close);
		onBreak(reason);
		setTimeout(() => listen(life, url, onEvent, onBreak), RETRY_MS);
	};
	const expectMore = () => {
		clearTimeout(watchdog);
		watchdog = setTimeout(() => reopen(''), STREAM_PATIENCE_MS);
	};

	expectMore();
	life.addEventListener('abort', close);
	source.onerror = () => reopen('');
	source.onmessage = message => {
		const event = JSON.parse(message.data);

		expectMore();
		if (event.error)
			reopen(event.error);
		else if (event.silent)
			onBreak('');
		else
			onEvent(event);
	};
}

/** @type {Set<(status: Status | Refusal) => void>} */
const watchers = new Set();
/** @type {Status | Refusal | null} */
let latest = null;

/**
 * Tells of the daemon's status, or of why there is none, now and each second.
 * @param {AbortSignal} life
 * @param {(status: Status | Refusal) => void} watcher
 */
export function watchStatus(life, watcher) {
	watchers.add(watcher);
	life.addEventListener('abort', () => watchers.delete(watcher));
	if (latest)
		watcher(latest);
}

/** @param {Way} way */
export function usesBrain({ electrodes }) {
	return ['alpha', 'motor', 'brain'].includes(electrodes);
}

/** @type {Way[] | null} */
let ways = null;

/**
 * @param {string} resource
 * @param {AbortSignal} signal
 */
async function getUntil(resource, signal) {
	return (await send(address(resource), { signal })).json();
}

/**
 * @param {Status} status
 * @param {AbortSignal} patience
 */
async function markBrainChannels(status, patience) {
	ways = ways || (await getUntil('setup/ways', patience)).ways;

	const brain = (ways || []).some(way => way.name === status.profile && usesBrain(way));

	return { ...status, channels: status.channels.map(channel => ({ ...channel, brain })) };
}

async function fetchStatus() {
	const patience = new AbortController();
	const timer = setTimeout(() => patience.abort(), STATUS_PATIENCE_MS);

	try {
		return await markBrainChannels(await getUntil('status', patience.signal), patience.signal);
	} catch (failure) {
		return failure instanceof Refusal ? failure : new Refusal(0, '');
	} finally {
		clearTimeout(timer);
	}
}

let [asked, answered] = [0, 0];

async function updateStatus() {
	const number = ++asked;
	const status = await fetchStatus();

	// An answer that was overtaken would ring again for an alarm that has just been stopped.
	if (number < answered)
		return;
	answered = number;
	latest = status;
	[...watchers].forEach(watcher => watchers.has(watcher) && watcher(status));
}

export function pollStatus() {
	onTick(() => answered === asked && updateStatus());
	updateStatus();
}

/**
 * For a request that changes the status, so that the screen answers at once.
 * @param {string} resource
 * @param {object} values
 */
export async function command(resource, values = {}) {
	await post(resource, values);
	await updateStatus();
}
