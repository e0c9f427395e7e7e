// SPDX-License-Identifier: GPL-2.0-or-later
// "Electrodes off for a wash": for a while, a lost signal sounds no alarm.

import { command, Refusal, watchStatus } from './api.js';
import { formatDuration } from './device-clock.js';
import { button, card, el, hint, refresh, setText } from './dom.js';
import { t } from './language.js';

const MINUTES = [10, 20, 30, 60];

/** @param {AbortSignal} life */
export function washCard(life) {
	const left = el('strong', { class: 'time-left', role: 'timer' });
	const body = el('div', { class: 'stack' });
	const node = card(t('Electrodes off for a wash'), body);
	const allow = (/** @type {number} */ minutes) => command('electrodes-off', { seconds: 60 * minutes });
	const choices = () => el('div', { class: 'durations' },
		...MINUTES.map(minutes => button(t('%s min', minutes), () => allow(minutes))));

	watchStatus(life, status => {
		const seconds = status instanceof Refusal ? 0 : status.electrodes_off_seconds;

		node.hidden = status instanceof Refusal;
		setText(left, t('Time left: %s', formatDuration(seconds)));
		refresh(body, seconds > 0, () => seconds > 0 ? [
			left,
			el('p', { class: 'advice' }, t('With the electrodes off, the person cannot call. Stay with them.')),
			button(t('End it now'), () => allow(0), { class: 'primary' }),
			hint(t('It also ends once the electrodes are back on. For more time, choose again:')),
			choices(),
		] : [
			el('p', {}, t('Choose how long they may be off without sounding the alarm.')),
			choices(),
		]);
	});
	return node;
}
