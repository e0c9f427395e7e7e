// SPDX-License-Identifier: GPL-2.0-or-later
// Teaches the two gestures that call for help in every mode.

import { attempt, el, fill } from './dom.js';
import { t } from './language.js';
import { SettingsForm } from './settings.js';

/**
 * It follows Help.Run, so that it never teaches a gesture that is turned off. It fills in a moment
 * later, so put it below any buttons.
 * @param {SettingsForm} [shared] a form that the caller loads; without one it loads its own
 */
export function howToCall(shared) {
	const form = shared || new SettingsForm();
	const node = el('div', { class: 'stack how-to-call' });
	const draw = (/** @type {string} */ run) => fill(node,
		el('strong', {}, t('To call for help, at any time:')),
		el('ul', { class: 'instructions' },
			run === 'yes' && el('li', {}, t('Keep pressing quickly until the alarm sounds.')),
			el('li', {}, run === 'yes' ? t('Or hold for at least seven seconds, let go, and press once.') :
				t('Hold for at least seven seconds, let go, and press once.'))),
		run !== 'yes' && el('p', { class: 'advice' }, t('Calling by quick presses is turned off.')));

	form.follow('Help.Run', draw);
	if (!shared)
		attempt(() => form.load());
	return node;
}
