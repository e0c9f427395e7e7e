// SPDX-License-Identifier: GPL-2.0-or-later
// Watches over the person from every screen, and decides when this page rings.

import { Refusal, watchStatus } from './api.js';
import { followDeviceClock, fromDeviceTime } from './device-clock.js';
import { setRing } from './sound.js';
import { onTick, TICK_MS } from './ticker.js';

/* Longer than a restart of the daemon, or a phone's move to another access point. */
const OUTAGE_GRACE_MS = 10000;
/* Each tick renews it. */
const VIBRATION_MS = [0.6 * TICK_MS];

const URGENT = { notes: [988, 784, 988, 784, 988, 784, 0, 0], noteSeconds: 0.2 };
const FAULT = { notes: [659, 523, 0], noteSeconds: 0.5 };
/** A test rings as a call does, so that the carer learns the sound. */
const RINGS = { 'call': URGENT, 'test': URGENT, 'lost-input': FAULT };

/** @type {{cause: AlarmCause, deviceSince: number | null, since: number | null} | null} */
let alarm = null;
/** @type {{refusal: Refusal, since: number, ringsAt: number, silenced: boolean} | null} */
let outage = null;
let hasWatched = false;
let personCanCall = false;
let vibrating = false;

/** During an outage, the alarm is the one that was last heard of. */
export function watchState() {
	return { alarm, outage, hasWatched, personCanCall, ringing: Boolean(wantedRing()) };
}

function wantedRing() {
	if (outage && outage.silenced)
		return null;
	if (alarm)
		return RINGS[alarm.cause];
	return outage && performance.now() >= outage.ringsAt ? FAULT : null;
}

/** @param {Status} status */
function takeStatus(status) {
	const { alarm_cause: cause, alarm_since: deviceSince } = status;

	followDeviceClock(status);
	hasWatched = true;
	personCanCall = status.state === 'working';
	outage = null;
	// The start is worked out once, so that setting the device's clock does not move it.
	if (!alarm || alarm.cause !== cause || alarm.deviceSince !== deviceSince)
		alarm = cause && { cause, deviceSince, since: fromDeviceTime(deviceSince) };
}

/** @param {Refusal} refusal */
function takeRefusal(refusal) {
	const ringsAt = hasWatched ? performance.now() + OUTAGE_GRACE_MS : Infinity;

	outage = outage || { refusal, since: Date.now(), ringsAt, silenced: false };
	outage.refusal = refusal;
	// Nothing would tell of its end, and an outage must not pass for a test.
	if (alarm && alarm.cause === 'test')
		alarm = null;
}

function ring() {
	const wanted = wantedRing();
	// Browsers refuse, and complain, until the page has been touched.
	const touched = !navigator.userActivation || navigator.userActivation.hasBeenActive;

	setRing(wanted);
	if ('vibrate' in navigator && touched && (wanted || vibrating))
		navigator.vibrate(wanted ? VIBRATION_MS : []);
	vibrating = Boolean(wanted);
}

/** Until the device answers again. An alarm that is then still on rings again. */
export function silenceOutage() {
	if (outage)
		outage.silenced = true;
	ring();
}

/** @param {AbortSignal} life */
export function startWatch(life) {
	watchStatus(life, status => {
		const before = wantedRing();

		if (status instanceof Refusal)
			takeRefusal(status);
		else
			takeStatus(status);
		if (wantedRing() !== before)
			ring();
	});
	onTick(ring);
}
