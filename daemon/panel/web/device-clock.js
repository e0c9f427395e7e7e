// SPDX-License-Identifier: GPL-2.0-or-later
// Puts the device's times on this browser's clock. Either clock may be wrong, but an age is right
// as long as the device's was not set meanwhile.

import { pageLocales, t } from './language.js';

/* The device gives whole seconds, and its answer takes a while to come. */
const JITTER_MS = 5000;
const NOTICEABLE_MS = 2 * 60 * 1000;

let behindMs = 0;

/** @param {Status} status */
export function followDeviceClock({ now }) {
	const measured = Date.now() - 1000 * now;

	if (Math.abs(measured - behindMs) > JITTER_MS)
		behindMs = measured;
}

export function clocksDisagree() {
	return Math.abs(behindMs) > NOTICEABLE_MS;
}

/**
 * @param {number | null} seconds since 1970, by the device
 * @returns {number | null} as Date.now() counts; null for a time that has yet to come
 */
export function fromDeviceTime(seconds) {
	const time = 1000 * (seconds || 0) + behindMs;

	return seconds && time < Date.now() + JITTER_MS ? time : null;
}

/**
 * "14:05", with the date unless that is today.
 * @param {number} time
 */
export function formatMoment(time) {
	const moment = new Date(time);
	const today = moment.toDateString() === new Date().toDateString();

	return moment.toLocaleString(pageLocales(),
		{ hour: 'numeric', minute: '2-digit', ...(today ? {} : { day: 'numeric', month: 'short' }) });
}

/**
 * "40 s", "3 min" or "2 h 5 min"
 * @param {number} seconds
 */
export function formatDuration(seconds) {
	const minutes = Math.floor(seconds / 60);

	if (minutes < 1)
		return t('%s s', Math.floor(seconds));
	return minutes < 60 ? t('%s min', minutes) : t('%s h %s min', Math.floor(minutes / 60), minutes % 60);
}

/** @param {number | null} time */
export function formatSince(time) {
	if (time === null)
		return '';

	const seconds = (Date.now() - time) / 1000;

	return seconds < 60 ? t('Since %s, less than a minute ago', formatMoment(time)) :
		t('Since %s, %s ago', formatMoment(time), formatDuration(seconds));
}
