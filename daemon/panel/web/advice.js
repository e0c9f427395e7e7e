// SPDX-License-Identifier: GPL-2.0-or-later
// Turns the daemon's figures into plain words, with what to do about them.

import { formatDuration } from './device-clock.js';
import { formatNumber, t, tc } from './language.js';

const SOME_HUM_UV = 20;
const STRONG_HUM_UV = 200;
const WEAK_SIGNAL_DB = 6;
const STRONG_SIGNAL_DB = 12;
const TIRED = 0.5;

/** @typedef {'good' | 'warn' | 'bad' | 'idle' | 'paused'} Tone */
/** @typedef {{tone: Tone, title: string, advice: string}} Finding */

/**
 * @param {Tone} tone
 * @param {string} title
 * @returns {Finding}
 */
export function finding(tone, title, advice = '') {
	return { tone, title, advice };
}

/** @param {{status: number}} refusal */
export function describeOutage({ status }) {
	if (status === 403)
		return finding('bad', t('This link no longer works.'),
			t('Ask whoever installed the device for the new one.'));
	if (status === 0)
		return finding('bad', t('This page cannot reach the device.'),
			t('Check on the person, then check the power and the connection.'));
	return finding('bad', t('bioinput has stopped.'),
		t('The person cannot use the computer or call for help. Stay with them. If it is not back ' +
			'in a minute, restart the device.'));
}

/** @param {AlarmCause} cause */
export function describeAlarm(cause) {
	if (cause === 'test')
		return finding('paused', t('Test of the alarm'), t('Nobody has called. It stops by itself.'));
	if (cause === 'lost-input')
		return finding('warn', t('Electrode or signal lost'),
			t('The person cannot press or call. Go and check the electrodes and their wires.'));
	return finding('bad', t('Call for help'), t('Go to the person now.'));
}

/** @param {Status} status */
export function describeState(status) {
	if (status.electrodes_off_seconds > 0 && status.state !== 'working')
		return finding('warn', t('Electrodes off for a wash'),
			t('A lost signal sounds no alarm for another %s.', formatDuration(status.electrodes_off_seconds)));
	if (status.state === 'no-signal')
		return finding('bad', tc('heading of the status', 'No signal'),
			t('Nothing is coming from the amplifier. Check its power and its cable.'));
	if (status.state === 'lent')
		return finding('warn', t('Being tested'),
			t('Someone is testing the amplifier. It will be back within two minutes.'));
	if (status.state !== 'working')
		return finding('bad', t('The person cannot press'),
			t('Look at the electrodes below. After one is put back, allow a few seconds of rest.'));
	if (status.problems.some(problem => problem.part === 'output'))
		return finding('bad', t('Presses do not reach the computer'),
			t('Check the cable to the computer, and that it is on.'));
	if (status.muted)
		return finding('paused', t('Being set up'),
			t('Presses do nothing until the set-up ends.'));
	if (status.paused)
		return finding('paused', t('Paused'),
			t('The person can still wake it, and call for help.'));
	if (status.problems.length || status.channels.some(channel => channel.used && adviseOn(channel)))
		return finding('warn', t('Working, but needs a look'),
			t('The person can press. See what to do below.'));
	return finding('good', t('Working'),
		t('The electrodes are on and the person can press.'));
}

/** @param {string} part */
export function describeProblem(part) {
	/** @type {Record<string, string>} */
	const words = {
		source: t('The amplifier has a fault.'),
		settings: t('A setting is wrong, and is not being used.'),
		output: t('The computer is not getting presses.'),
		sound: t('There is no sound, so speech and the alarm may not be heard. Check the speaker.'),
		storage: t('Changes cannot be saved. The disk may be full.'),
	};

	return words[part] || part;
}

/** @param {Channel} channel */
function describeContact(channel) {
	if (channel.lead_off)
		return finding('bad', t('Off the skin'),
			t('Press both electrodes back on, or use fresh ones, and check that their wires are clipped on.'));
	if (channel.clipping)
		return finding('bad', t('Poor'),
			t('Clean and dry the skin, and use fresh electrodes. Check the reference electrode too.'));
	if (channel.flat)
		return finding('bad', t('None'),
			t('Check that the wires are plugged in, and that the two electrodes do not touch.'));
	return finding('good', t('Good'));
}

/** @param {Channel} channel */
function describeHum(channel) {
	const hum = channel.hum_uv || 0;

	if (hum >= STRONG_HUM_UV)
		return finding('warn', t('High'),
			t('Move chargers, lamps and power cords away from the wires. Press the reference electrode on.'));
	return finding('good', hum >= SOME_HUM_UV ? t('Some') : t('Low'));
}

/** @param {Channel} channel */
function describeSignal({ signal_to_noise_db: strength, fatigue, brain }) {
	if (brain)
		return finding('good', t('Coming'));
	if (strength === null)
		return finding('idle', t('Untried'));
	if ((fatigue || 0) >= TIRED)
		return finding('warn', t('Tiring'),
			t('The muscle is tiring. Offer a rest.'));
	if (strength < WEAK_SIGNAL_DB)
		return finding('warn', t('Weak'),
			t('Move the electrodes to the thickest part of the muscle, or run the set-up again.'));
	return finding('good', strength < STRONG_SIGNAL_DB ? t('Fair') : t('Strong'));
}

/**
 * Contact, hum and signal. With no contact, the other two mean nothing.
 * @param {Channel} channel
 */
export function describeChannel(channel) {
	const contact = describeContact(channel);
	const unknown = finding('idle', t('No data'));

	return contact.tone === 'bad' ? [contact, unknown, unknown] :
		[contact, describeHum(channel), describeSignal(channel)];
}

/**
 * The one thing to do first, or "".
 * @param {Channel} channel
 */
export function adviseOn(channel) {
	return describeChannel(channel).map(each => each.advice).find(Boolean) || '';
}

/**
 * For whoever wants the numbers.
 * @param {Channel} channel
 */
export function channelFigures(channel) {
	const figure = (/** @type {string} */ name, /** @type {number | null} */ value, unit = 'µV') =>
		value === null ? '' : `${name} ${formatNumber(value)}\u00a0${unit}`;

	return describeContact(channel).tone === 'bad' ? '' : [
		figure(t('Hum'), channel.hum_uv),
		figure(t('noise'), channel.noise_uv),
		figure(t('signal'), channel.brain ? null : channel.signal_to_noise_db, 'dB'),
	].filter(Boolean).join(' · ');
}
