// SPDX-License-Identifier: GPL-2.0-or-later
// Live traces and their spectra.

import { address, listen } from './api.js';
import { button, card, el, setText } from './dom.js';
import { t } from './language.js';
import { TraceView } from './traces.js';

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 */
export function showSignals(root, life) {
	let stream = new AbortController();
	let frozen = false, frame = 0, step = 1, dropped = 0;
	/** @type {(number | null)[][]} */
	let traces = [];
	const view = new TraceView(life, start);
	const waiting = el('p', { class: 'advice', role: 'status' });
	const freeze = button(t('Freeze'), () => setFrozen(!frozen), { 'aria-pressed': 'false' });

	/** @param {boolean} value */
	function setFrozen(value) {
		frozen = value;
		freeze.setAttribute('aria-pressed', String(frozen));
	}

	function draw() {
		if (traces.length)
			view.drawTraces(traces, dropped * step, step);
	}

	/** @param {TraceEvent} event */
	function onEvent(event) {
		if (event.format) {
			view.setFormat(event.format);
			traces = event.format.labels.map(() => []);
			[step, dropped] = [event.format.point_seconds, 0];
		}
		traces.forEach((points, i) => points.push(...event.points[i]));

		const extra = Math.max(0, traces[0].length - Math.round(view.width() / step));

		traces.forEach(points => points.splice(0, extra));
		dropped += extra;
		waiting.hidden = true;
		if (frozen)
			return;
		// A slow device draws less often, and so never falls behind.
		cancelAnimationFrame(frame);
		frame = requestAnimationFrame(draw);
		if (event.spectrum)
			view.drawSpectrum(event.spectrum);
	}

	/** @param {string} reason */
	function onBreak(reason) {
		setText(waiting, `${t('Waiting for the signal…')} ${reason}`);
		waiting.hidden = false;
	}

	function start() {
		stream.abort();
		stream = new AbortController();
		setFrozen(false);
		listen(stream.signal, address('traces', view.query()), onEvent, onBreak);
	}

	life.addEventListener('abort', () => {
		stream.abort();
		cancelAnimationFrame(frame);
	});
	root.append(
		el('div', { class: 'row title' }, el('h1', { class: 'grow' }, t('Live signals')), freeze),
		card('', view.menus, waiting, view.traceNode),
		card(t('Spectrum'), view.spectrumNode));
	onBreak('');
	start();
}
