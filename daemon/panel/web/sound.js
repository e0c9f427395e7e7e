// SPDX-License-Identifier: GPL-2.0-or-later
// The page's sounds. Browsers play none until the page has been touched.

/**
 * @typedef {object} Ring
 * @property {number[]} notes in Hz, one after the other, with 0 for a pause
 * @property {number} noteSeconds
 */

/* A note fades in and out over this, so that it does not click. */
const EDGE_SECONDS = 0.01;
/* Too low and faint to hear, but over the -72 dB under which Chromium takes a tab for silent. */
const HUM = { frequency: 20, gain: 0.001 };

const context = new AudioContext();
/** @type {{ring: Ring, source: AudioBufferSourceNode} | null} */
let playing = null;
/** @type {OscillatorNode | null} */
let hum = null;

/** @param {{frequency: number, gain: number}} kind */
function startTone({ frequency, gain }) {
	const tone = new OscillatorNode(context, { frequency });

	tone.connect(new GainNode(context, { gain })).connect(context.destination);
	tone.start();
	return tone;
}

export function canSound() {
	return context.state === 'running';
}

/** @param {number} frequency */
export function beep(frequency) {
	if (canSound())
		startTone({ frequency, gain: 0.2 }).stop(context.currentTime + 0.2);
}

/** @param {Ring} ring */
function render({ notes, noteSeconds }) {
	const { sampleRate } = context;
	const noteLength = Math.round(noteSeconds * sampleRate);
	const buffer = new AudioBuffer({ length: notes.length * noteLength, sampleRate });
	const samples = buffer.getChannelData(0);

	for (let i = 0; i < samples.length; i++) {
		const within = i % noteLength;
		const phase = 2 * Math.PI * notes[Math.floor(i / noteLength)] * within / sampleRate;
		const envelope = Math.min(1, Math.min(within, noteLength - within) / (EDGE_SECONDS * sampleRate));

		// The third harmonic is where a phone's loudspeaker and the ear are both at their best.
		samples[i] = envelope * (Math.sin(phase) + Math.sin(3 * phase) / 3);
	}
	return buffer;
}

/**
 * It repeats by itself, with no timer that a browser could slow.
 * @param {Ring | null} ring
 */
export function setRing(ring) {
	if (ring === (playing && playing.ring))
		return;
	if (playing)
		playing.source.stop();
	playing = ring && { ring, source: new AudioBufferSourceNode(context, { buffer: render(ring), loop: true }) };
	if (playing) {
		playing.source.connect(context.destination);
		playing.source.start();
	}
}

/** Browsers freeze a hidden tab less readily while it plays something. */
function humWhileHidden() {
	if (hum)
		hum.stop();
	hum = document.hidden ? startTone(HUM) : null;
}

/** @param {() => void} onChange called when canSound() changes */
export function startSound(onChange) {
	// A phone call or a locked screen can take the sound away again.
	const resume = () => canSound() || context.resume().catch(onChange);

	// Otherwise an iPhone's silent switch would mute the page.
	if (navigator.audioSession)
		navigator.audioSession.type = 'playback';
	context.addEventListener('statechange', onChange);
	for (const event of ['click', 'touchend', 'keydown', 'visibilitychange'])
		document.addEventListener(event, resume, { capture: true });
	document.addEventListener('visibilitychange', humWhileHidden);
	humWhileHidden();
}
