// SPDX-License-Identifier: GPL-2.0-or-later
// Turns the daemon's figures into plain words, with what to do about them.

import { formatNumber, t } from './language.js';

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
function finding(tone, title, advice = '') {
	return { tone, title, advice };
}

/** @param {{status: number}} refusal */
export function describeOutage({ status }) {
	if (status === 403)
		return finding('bad', t('This link no longer works.', 'Este enlace ya no sirve.'),
			t('Ask whoever installed the device for the new one.',
				'Pida el nuevo a quien instaló el aparato.'));
	if (status === 0)
		return finding('bad', t('This page cannot reach the device.', 'Esta página no llega al aparato.'),
			t('Check on the person, then check the power and the connection.',
				'Compruebe cómo está la persona, y después la corriente y la conexión.'));
	return finding('bad', t('bioinput has stopped.', 'bioinput se ha detenido.'),
		t('The person cannot use the computer or call for help. Stay with them. If it is not back ' +
			'in a minute, restart the device.',
		'La persona no puede usar el ordenador ni pedir ayuda. Quédese con ella. Si no vuelve en ' +
			'un minuto, reinicie el aparato.'));
}

/** @param {Status} status */
export function describeState(status) {
	if (status.state === 'no-signal')
		return finding('bad', t('No signal', 'No hay señal'),
			t('Nothing is coming from the amplifier. Check its power and its cable.',
				'No llega nada del amplificador. Revise su alimentación y su cable.'));
	if (status.state === 'lent')
		return finding('warn', t('Being tested', 'En revisión'),
			t('Someone is testing the amplifier. It will be back within two minutes.',
				'Alguien está revisando el amplificador. Volverá en menos de dos minutos.'));
	if (status.state !== 'working')
		return finding('bad', t('The person cannot press', 'La persona no puede pulsar'),
			t('Look at the electrodes below. After one is put back, allow a few seconds of rest.',
				'Mire los electrodos, más abajo. Tras recolocar uno, deje unos segundos de reposo.'));
	if (status.problems.some(problem => problem.part === 'output'))
		return finding('bad', t('Presses do not reach the computer', 'Las pulsaciones no llegan al ordenador'),
			t('Check the cable to the computer, and that it is on.',
				'Revise el cable del ordenador y que esté encendido.'));
	if (status.muted)
		return finding('paused', t('Being set up', 'En preparación'),
			t('Presses do nothing until the set-up ends.',
				'Las pulsaciones no hacen nada hasta que termine la preparación.'));
	if (status.paused)
		return finding('paused', t('Paused', 'En pausa'),
			t('The person can still wake it, and call for help.',
				'La persona aún puede reactivarlo y pedir ayuda.'));
	if (status.problems.length || status.channels.some(channel => channel.used && adviseOn(channel)))
		return finding('warn', t('Working, but needs a look', 'Funciona, pero hay algo que revisar'),
			t('The person can press. See what to do below.', 'La persona puede pulsar. Vea abajo qué hacer.'));
	return finding('good', t('Working', 'Funciona'),
		t('The electrodes are on and the person can press.',
			'Los electrodos están bien y la persona puede pulsar.'));
}

/** @param {string} part */
export function describeProblem(part) {
	/** @type {Record<string, string>} */
	const words = {
		source: t('The amplifier has a fault.', 'El amplificador tiene un fallo.'),
		settings: t('A setting is wrong, and is not being used.', 'Un ajuste es erróneo y no se está usando.'),
		output: t('The computer is not getting presses.', 'El ordenador no recibe las pulsaciones.'),
		sound: t('There is no sound, so speech and the alarm may not be heard. Check the speaker.',
			'No hay sonido: puede que no se oigan la voz ni la alarma. Revise el altavoz.'),
		storage: t('Changes cannot be saved. The disk may be full.',
			'No se pueden guardar los cambios. Puede que el disco esté lleno.'),
	};

	return words[part] || part;
}

/** @param {Channel} channel */
function describeContact(channel) {
	if (channel.lead_off)
		return finding('bad', t('Off the skin', 'Suelto'),
			t('Press both electrodes back on, or use fresh ones, and check that their wires are clipped on.',
				'Vuelva a pegar los dos electrodos, o ponga unos nuevos, y compruebe que sus cables están sujetos.'));
	if (channel.clipping)
		return finding('bad', t('Poor', 'Malo'),
			t('Clean and dry the skin, and use fresh electrodes. Check the reference electrode too.',
				'Limpie y seque la piel y ponga electrodos nuevos. Revise también el de referencia.'));
	if (channel.flat)
		return finding('bad', t('None', 'Ninguno'),
			t('Check that the wires are plugged in, and that the two electrodes do not touch.',
				'Compruebe que los cables están enchufados y que los dos electrodos no se tocan.'));
	return finding('good', t('Good', 'Bueno'));
}

/** @param {Channel} channel */
function describeHum(channel) {
	const hum = channel.hum_uv || 0;

	if (hum >= STRONG_HUM_UV)
		return finding('warn', t('High', 'Alto'),
			t('Move chargers, lamps and power cords away from the wires. Press the reference electrode on.',
				'Aleje de los cables los cargadores, lámparas y enchufes. Apriete el electrodo de referencia.'));
	return finding('good', hum >= SOME_HUM_UV ? t('Some', 'Algo') : t('Low', 'Bajo'));
}

/** @param {Channel} channel */
function describeSignal({ signal_to_noise_db: strength, fatigue, brain }) {
	if (brain)
		return finding('good', t('Coming', 'Llega'));
	if (strength === null)
		return finding('idle', t('Untried', 'Sin probar'));
	if ((fatigue || 0) >= TIRED)
		return finding('warn', t('Tiring', 'Se cansa'),
			t('The muscle is tiring. Offer a rest.', 'El músculo se está cansando. Ofrezca un descanso.'));
	if (strength < WEAK_SIGNAL_DB)
		return finding('warn', t('Weak', 'Débil'),
			t('Move the electrodes to the thickest part of the muscle, or run the set-up again.',
				'Ponga los electrodos en la parte más gruesa del músculo, o repita la preparación.'));
	return finding('good', strength < STRONG_SIGNAL_DB ? t('Fair', 'Media') : t('Strong', 'Fuerte'));
}

/**
 * Contact, hum and signal. With no contact, the other two mean nothing.
 * @param {Channel} channel
 */
export function describeChannel(channel) {
	const contact = describeContact(channel);
	const unknown = finding('idle', t('No data', 'Sin datos'));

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
		figure(t('Hum', 'Zumbido'), channel.hum_uv),
		figure(t('noise', 'ruido'), channel.noise_uv),
		figure(t('signal', 'señal'), channel.brain ? null : channel.signal_to_noise_db, 'dB'),
	].filter(Boolean).join(' · ');
}
