// SPDX-License-Identifier: GPL-2.0-or-later
// Stacked traces, their spectra, and the menus that choose how they are shown.

import { Chart, colorOf } from './chart.js';
import { el, field, hint, refresh, select, setText } from './dom.js';
import { formatClock, formatNumber, t } from './language.js';

const SCALES_UV = [10, 20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 50000];
const SPECTRUM_DECADES = 7;

/** Kept from screen to screen. */
const chosen = { montage: 'referential', filter: 'wide', hum: '0', seconds: '10', scale: 'auto' };

/** @param {string} name */
function montageLabel(name) {
	/** @type {Record<string, string>} */
	const labels = {
		referential: t('As wired'),
		average: t('Average reference'),
		bipolar: t('Bipolar chain'),
		longitudinal: t('Longitudinal'),
		transverse: t('Transverse'),
	};

	return labels[name] || name;
}

/**
 * The smallest row height that holds nearly all of the largest trace.
 * @param {(number | null)[][]} traces
 */
function fittingScale(traces) {
	const reach = Math.max(...traces.map(points => {
		const sizes = Float32Array.from(points, point => Math.abs(point || 0)).sort();

		return sizes[Math.floor(0.99 * (sizes.length - 1))] || 0;
	}));

	return SCALES_UV.find(scale => scale >= 2 * reach) || SCALES_UV[SCALES_UV.length - 1];
}

export class TraceView {
	/**
	 * @param {AbortSignal} life
	 * @param {() => void} onChange called when a menu changes
	 */
	constructor(life, onChange) {
		const plot = el('div', { class: 'plot', role: 'img', 'aria-label': t('Traces') });
		const spectrumPlot = el('div',
			{ class: 'plot spectrum', role: 'img', 'aria-label': t('Spectrum') });
		const menu = (/** @type {keyof chosen} */ name, /** @type {string[][]} */ options) => {
			const node = select(name, options, chosen[name]);

			node.addEventListener('change', () => {
				chosen[name] = node.value;
				onChange();
			});
			return node;
		};

		this.montages = menu('montage', [[chosen.montage, montageLabel(chosen.montage)]]);
		this.menus = el('div', { class: 'menus' },
			field(t('Montage'), this.montages),
			field(t('Filter'), menu('filter', [
				['wide', t('Above 0.5 Hz')],
				['muscle', t('EMG 20–450 Hz')],
				['brain', t('EEG 1–70 Hz')],
				['rhythms', t('EEG 4–59 Hz')],
			])),
			field(t('Remove hum'), menu('hum', [['0', t('No')], ['50', '50 Hz'], ['60', '60 Hz']])),
			field(t('Width'), menu('seconds', ['2', '5', '10', '30'].map(each => [each, `${each} s`]))),
			field(t('Row height'), menu('scale', [['auto', t('Automatic')],
				...SCALES_UV.map(scale => [String(scale), `${formatNumber(scale)} µV`])])));
		this.names = el('ol', { class: 'names' });
		this.caption = hint('');
		this.peaks = el('ul', { class: 'legend' });
		this.traceNode = el('div', {}, el('div', { class: 'traces' }, this.names, plot), this.caption);
		this.spectrumNode = el('div', {}, spectrumPlot,
			hint(t('Power in µV²/Hz, and where each trace has most:')),
			this.peaks);
		/** @type {Annotation[]} */
		this.annotations = [];
		this.traces = new Chart(plot, life, {
			axes: {
				x: { axisLabelFormatter: (/** @type {number} */ x) => x >= 0 && x % 1 === 0 ? formatClock(x) : '' },
				y: { drawAxis: false, drawGrid: false },
			},
			underlayCallback: this.drawAnnotations.bind(this),
		});
		this.spectrum = new Chart(spectrumPlot, life, {
			logscale: true,
			axes: {
				x: { axisLabelFormatter: (/** @type {number} */ hz) => `${hz}\u00a0Hz` },
				y: { axisLabelWidth: 52, ticker: decadeTicks },
			},
		});
	}

	/** What the server needs to know. */
	query() {
		return { montage: chosen.montage, filter: chosen.filter, hum: chosen.hum, seconds: chosen.seconds };
	}

	width() {
		return Number(chosen.seconds);
	}

	/** @param {TraceFormat} format */
	setFormat({ labels, montages, montage }) {
		chosen.montage = montage;
		refresh(this.montages, montages, () => montages.map(name => el('option', { value: name }, montageLabel(name))));
		this.montages.value = montage;
		refresh(this.names, labels, () => labels.map((label, i) => colored(el('li', { title: label }, label), i)));
		this.traceNode.style.setProperty('--rows', String(labels.length));
		this.traces.clear();
		this.spectrum.clear();
	}

	/**
	 * @param {(number | null)[][]} traces
	 * @param {number} left the time of the first point
	 * @param {number} step seconds from one point to the next
	 */
	drawTraces(traces, left, step) {
		const scale = Number(chosen.scale) || fittingScale(traces);
		const rows = traces[0].map((_, at) => [left + at * step, ...traces.map((points, row) => {
			const point = points[at];

			return point === null ? null : Math.max(-1, Math.min(1, point / scale)) - row;
		})]);

		this.traces.draw(rows, { dateWindow: [left, left + this.width()], valueRange: [0.5 - traces.length, 0.5] });
		setText(this.caption, t('Each row is %s µV high. A gap is a detached lead or lost data.', formatNumber(scale)));
	}

	/**
	 * @param {CanvasRenderingContext2D} canvas
	 * @param {{y: number, h: number}} area
	 * @param {Dygraph} graph
	 */
	drawAnnotations(canvas, area, graph) {
		canvas.font = '12px sans-serif';
		this.annotations.forEach(({ start, duration, text }, i) => {
			const [left, right] = [graph.toDomXCoord(start), graph.toDomXCoord(start + duration)];

			canvas.fillStyle = duration ? '#f5c84240' : '#b4480b';
			canvas.fillRect(left, area.y, Math.max(right - left, 2), area.h);
			canvas.fillStyle = '#17242b';
			canvas.fillText(text, Math.max(left, 0) + 5, area.y + 12 + 13 * (i % 3));
		});
	}

	/** @param {Spectrum} spectrum */
	drawSpectrum({ step_hz: step, densities, peaks_hz: peaksHz }) {
		const top = 3 * Math.max(1e-3, ...densities.map(bins => Math.max(...bins.slice(1))));
		const bottom = top / 10 ** SPECTRUM_DECADES;
		const rows = densities[0].map((_, bin) => [bin * step, ...densities.map(bins => Math.max(bins[bin], bottom))]);
		const peaks = peaksHz.map((hz, i) =>
			`${this.names.children[i].textContent}: ${hz === null ? '–' : `${formatNumber(hz)} Hz`}`);

		this.spectrum.draw(rows, { valueRange: [bottom, top] });
		refresh(this.peaks, peaks, () => peaks.map((peak, i) => colored(el('li', {}, peak), i)));
	}
}

/**
 * @param {HTMLElement} node
 * @param {number} trace
 */
function colored(node, trace) {
	node.style.color = colorOf(trace);
	return node;
}

/**
 * @param {number} bottom
 * @param {number} top
 */
function decadeTicks(bottom, top) {
	const ticks = [];

	for (let power = Math.ceil(Math.log10(bottom)); power <= Math.log10(top); power++)
		ticks.push({ v: 10 ** power, label: `10<sup>${power}</sup>` });
	return ticks;
}
