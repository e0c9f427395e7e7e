// SPDX-License-Identifier: GPL-2.0-or-later
// Whether this page can be relied on to ring, and if not, why.

import { finding } from './advice.js';
import { formatDuration } from './device-clock.js';
import { t } from './language.js';
import { canSound, startSound } from './sound.js';
import { onTick } from './ticker.js';
import { watchState } from './watch.js';

/* With no tick for this long, a hidden page was stopped and not just busy. */
const STOPPED_MS = 5000;
/* How long the page says that it was hidden, if it kept watching. */
const REMINDER_MS = 30000;

/** @type {WakeLockSentinel | null} */
let wakeLock = null;
let askingForLock = false;
let wasHidden = document.hidden;
let lastRan = Date.now();
let lastHidden = 0;
let stoppedMs = 0;

function screenStaysOn() {
	return Boolean(wakeLock && !wakeLock.released);
}

/** Browsers offer this on loopback and HTTPS only, and take it back whenever the page is hidden. */
async function keepScreenOn() {
	if (!navigator.wakeLock || document.hidden || screenStaysOn() || askingForLock)
		return;
	askingForLock = true;
	wakeLock = await navigator.wakeLock.request('screen').catch(() => null);
	askingForLock = false;
}

function noteHiding() {
	const now = Date.now();

	if (wasHidden) {
		lastHidden = now;
		if (now - lastRan > STOPPED_MS)
			stoppedMs += now - lastRan;
	}
	wasHidden = document.hidden;
	lastRan = now;
}

/** Whether the carer has yet to be told that the page stopped watching. */
export function hadStopped() {
	return stoppedMs > 0;
}

export function forgetStop() {
	stoppedMs = lastHidden = 0;
}

function checkConnection() {
	const { outage, hasWatched, personCanCall } = watchState();

	if (outage)
		return finding('bad', t('No connection: calls cannot reach this page.'),
			t('Stay where you can hear the person.'));
	if (!hasWatched)
		return finding('idle', t('Connecting…'));
	return personCanCall ? finding('good', t('Connected to the device.')) :
		finding('warn', t('With no signal from the electrodes, the person cannot call.'));
}

function checkSound() {
	return canSound() ?
		finding('good', t('Sound is allowed.'), t('The page cannot tell if the volume is down. Test the alarm.')) :
		finding('bad', t('This page cannot ring until you touch it.'),
			t('Browsers play sound only after a touch. Touch it each time that you open it.'));
}

function checkHiding() {
	const advice = t('Keep it on show. A hidden page may be stopped, and then it does not ring.');

	if (hadStopped())
		return finding('bad', t('This page was hidden, and did not watch for %s.', formatDuration(stoppedMs / 1000)),
			`${t('Look at the recent calls.')} ${advice}`);
	if (Date.now() - lastHidden < REMINDER_MS)
		return finding('warn', t('This page was hidden. It may not ring while it is.'), advice);
	return finding('good', t('The page is on show.'), advice);
}

function checkScreen() {
	if (screenStaysOn())
		return finding('good', t('The screen is kept on.'));
	return finding('warn', t('If the screen goes off, this page may not ring.'), [
		navigator.wakeLock ? t('The browser will not keep the screen on now, perhaps to save the battery.') :
			t('The browser cannot keep the screen on over this connection.'),
		t('In the display settings, make the screen stay on, and plug in the charger.'),
	].join(' '));
}

function checkVibration() {
	return 'vibrate' in navigator ?
		finding('good', t('It vibrates too, on a phone that allows it.')) :
		finding('warn', t('This browser can ring, but cannot vibrate.'), t('Keep the volume up.'));
}

export function checkReadiness() {
	return [checkConnection(), checkSound(), checkHiding(), checkScreen(), checkVibration()];
}

/** The gravest finding, or that all is well. */
export function summariseReadiness() {
	const checks = checkReadiness();

	return checks.find(({ tone }) => tone === 'bad') || checks.find(({ tone }) => tone !== 'good') ||
		finding('good', t('This page will ring if the person calls.'));
}

/** @param {() => void} onChange called whenever a check may have changed */
export function startReadiness(onChange) {
	const update = () => {
		noteHiding();
		keepScreenOn();
		onChange();
	};

	startSound(onChange);
	document.addEventListener('visibilitychange', update);
	onTick(update);
	keepScreenOn();
}
