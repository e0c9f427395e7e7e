// SPDX-License-Identifier: GPL-2.0-or-later
// One switch's effort over the last seconds, with its press and release lines to drag.

import { Chart } from './chart.js';
import { attempt, el, setText } from './dom.js';
import { formatNumber, t } from './language.js';

const SHOWN_SECONDS = 12;
const BOTTOM = 0.5;
const LOWEST_PRESS = 1.2;
/* A release line at the resting level would leave the switch stuck down. */
const LOWEST_RELEASE = 1.1;
const HIGHEST = 1000;
const TICKS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000];
const KEY_FACTORS = new Map([
	['ArrowUp', 1.1], ['ArrowRight', 1.1], ['PageUp', 1.5],
	['ArrowDown', 1 / 1.1], ['ArrowLeft', 1 / 1.1], ['PageDown', 1 / 1.5],
]);
/* Keys in quick succession make one change, so that one undo takes them back. */
const KEY_PAUSE_MS = 500;

/** A line with a handle. It follows the daemon, except while the carer moves it. */
class Line {
	/**
	 * @param {string} kind
	 * @param {string} label
	 * @param {EffortChart} owner
	 * @param {(value: number) => Promise<unknown>} save
	 */
	constructor(kind, label, owner, save) {
		this.label = label;
		this.owner = owner;
		this.save = save;
		this.value = this.least = this.most = 1;
		this.held = false;
		this.moves = 0;
		this.keyTimer = 0;
		this.handle = el('div', { class: 'handle', role: 'slider', tabindex: 0, 'aria-label': label,
			'aria-orientation': 'vertical' });
		this.node = el('div', { class: `line ${kind}`, hidden: true }, this.handle);
		this.handle.addEventListener('pointerdown', event => this.drag(event));
		this.handle.addEventListener('keydown', event => this.nudge(event));
	}

	/**
	 * @param {number} value
	 * @param {number} least
	 * @param {number} most
	 */
	follow(value, least, most) {
		[this.least, this.most] = [least, most];
		if (!this.held)
			this.value = value;
		this.draw();
	}

	draw() {
		const text = `${formatNumber(this.value, 1)}×`;

		this.node.hidden = false;
		this.node.style.top = `${this.owner.heightOf(this.value)}px`;
		setText(this.handle, `${this.label} ${text}`);
		this.handle.setAttribute('aria-valuenow', this.value.toFixed(2));
		this.handle.setAttribute('aria-valuemin', this.least.toFixed(2));
		this.handle.setAttribute('aria-valuemax', this.most.toFixed(2));
		this.handle.setAttribute('aria-valuetext', t('%s rest', text));
	}

	/** @param {number} value */
	move(value) {
		this.held = true;
		this.moves++;
		this.value = Math.min(Math.max(value, this.least), this.most);
		this.draw();
	}

	async commit() {
		const moves = this.moves;

		await attempt(() => this.save(Math.floor(100 * this.value) / 100));
		// Events already on their way still carry the old value.
		setTimeout(() => {
			this.held = this.moves !== moves;
		}, KEY_PAUSE_MS);
	}

	/** @param {PointerEvent} down */
	drag(down) {
		const grip = down.clientY - this.owner.heightOf(this.value);
		const moves = this.moves;

		this.handle.setPointerCapture(down.pointerId);
		this.handle.onpointermove = event => this.move(this.owner.effortAt(event.clientY - grip));
		this.handle.onpointerup = this.handle.onpointercancel = () => {
			this.handle.onpointermove = this.handle.onpointerup = this.handle.onpointercancel = null;
			if (this.moves !== moves)
				this.commit();
		};
	}

	/** @param {KeyboardEvent} event */
	nudge(event) {
		const factor = KEY_FACTORS.get(event.key);

		if (!factor)
			return;
		event.preventDefault();
		this.move(this.value * factor);
		clearTimeout(this.keyTimer);
		this.keyTimer = setTimeout(() => this.commit(), KEY_PAUSE_MS);
	}
}

export class EffortChart {
	/**
	 * @param {AbortSignal} life
	 * @param {(changes: Record<string, number>) => Promise<unknown>} change takes Press and Release
	 */
	constructor(life, change) {
		const plot = el('div', { class: 'plot', 'aria-hidden': 'true' });

		/** @type {(number | null)[][]} seconds, effort, and effort while pressed */
		this.rows = [];
		this.top = 20;
		/** @type {Line} */
		this.press = new Line('press', t('Press'), this, value => change(
			this.release.value < value ? { Press: value } : { Press: value, Release: releaseFor(value) }));
		/** @type {Line} */
		this.release = new Line('release', t('Release'), this, value => change({ Release: value }));
		this.node = el('div', { class: 'effort' }, plot, this.press.node, this.release.node);
		this.chart = new Chart(plot, life, {
			logscale: true,
			strokeWidth: 2,
			colors: ['#0b5c7a', '#2c7433'],
			series: { s2: { fillGraph: true, fillAlpha: 0.3, strokeWidth: 3 } },
			axes: {
				x: { drawAxis: false, drawGrid: false },
				y: { axisLabelWidth: 44, ticker: () => TICKS.filter(tick => tick < this.top).map(tick =>
					({ v: tick, label: tick === 1 ? t('rest') : `${tick}×` })) },
			},
		});
	}

	/** @param {number} effort */
	heightOf(effort) {
		return this.chart.graph ? this.chart.graph.toDomYCoord(Math.max(effort, BOTTOM)) : 0;
	}

	/** @param {number} height */
	effortAt(height) {
		return this.chart.graph ? this.chart.graph.toDataYCoord(Math.max(height, 0)) : 1;
	}

	/**
	 * @param {number} seconds
	 * @param {Control} control
	 */
	add(seconds, control) {
		const effort = control.available ? Math.max(control.effort, BOTTOM) : null;

		this.rows = this.rows.filter(([time]) => Number(time) > seconds - SHOWN_SECONDS && Number(time) < seconds);
		this.rows.push([seconds, effort, control.on ? effort : null]);
		// The scale must not shift under the carer's finger.
		if (!this.press.held && !this.release.held)
			this.top = Math.max(this.top, 2.5 * control.press_line, 1.5 * (effort || 0));
		this.chart.draw(this.rows, { dateWindow: [seconds - SHOWN_SECONDS, seconds], valueRange: [BOTTOM, this.top] });
		if (control.press_line > 0) {
			this.press.follow(control.press_line, LOWEST_PRESS, HIGHEST);
			this.release.follow(control.release_line, LOWEST_RELEASE, this.press.value);
		}
	}
}

/**
 * Where the release line goes when the press line is moved below it.
 * @param {number} press
 */
function releaseFor(press) {
	return Math.max(LOWEST_RELEASE, Math.round(100 + 60 * (press - 1)) / 100);
}
