// SPDX-License-Identifier: GPL-2.0-or-later
// Runs one guided exercise: what it is about, its cues, and its result.

import { address, listen, post } from './api.js';
import { button, card, el, field, fill, hint, icon, setText, toast } from './dom.js';
import { howToCall } from './how-to-call.js';
import { t } from './language.js';
import { beep } from './sound.js';

/* The person may have their eyes closed, or be unable to turn to the screen. */
const TONES_HZ = { rest: 330, ready: 0, act: 880 };
const ARROWS = new Map([['left', '←'], ['right', '→']]);

/**
 * Shows cues until the exercise ends.
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 * @param {(state: ExerciseState) => void} onEnd
 */
export function followCues(root, life, onEnd) {
	const [words, seconds] = [el('strong', { role: 'alert' }), el('span', { 'aria-hidden': 'true' })];
	const box = el('div', { class: 'cue' }, words, seconds);
	const progress = el('progress', { value: 0, 'aria-label': t('Progress') });
	const stop = button(t('Stop'), () => post('setup/stop'));
	const following = new AbortController();
	let number = -1;

	life.addEventListener('abort', () => following.abort());
	fill(root, card('', box, progress, el('div', { class: 'row' },
		el('span', { class: 'grow hint' }, t('Presses do nothing now but call for help. Stay with the person.')),
		stop), howToCall()));
	stop.focus();
	listen(following.signal, address('setup/cues'), (/** @type {ExerciseState} */ state) => {
		if (!state.cue) {
			following.abort();
			onEnd(state);
			return;
		}
		if (state.cue.number !== number && TONES_HZ[state.cue.kind])
			beep(TONES_HZ[state.cue.kind]);
		number = state.cue.number;
		box.classList.toggle('effort-now', state.cue.kind === 'act');
		setText(words, `${ARROWS.get(state.cue.label) || ''} ${state.cue.text}`.trim());
		setText(seconds, `${Math.ceil(state.cue.seconds_left)} s`);
		progress.value = state.cue.progress;
	}, () => {
		box.classList.remove('effort-now');
		setText(words, t('Reconnecting…'));
	});
}

/** @param {ExerciseResult} result */
function scores({ asked, hits, false_presses: falsePresses }) {
	const score = (/** @type {string} */ name, /** @type {string} */ value) =>
		el('div', {}, el('dt', {}, name), el('dd', {}, value));

	return asked > 0 && el('dl', { class: 'scores' },
		score(t('Hits'), t('%s of %s', hits, asked)),
		score(t('False presses'), String(falsePresses)));
}

/**
 * @param {HTMLElement} root
 * @param {ExerciseState} state
 * @param {{again: () => void, done: () => unknown, skip: (() => unknown) | null}} next
 */
export function showResult(root, { result, failure }, next) {
	const good = Boolean(result && result.good);
	const heading = el('h2', { tabindex: -1 }, good ? t('Done') : t('Not yet'));
	const keep = async () => {
		await post('setup/keep');
		toast(t('Saved.'));
		await next.done();
	};
	let onward = next.skip && button(t('Skip this'), next.skip);

	if (result && good)
		onward = result.to_keep ? button(t('Keep and continue'), keep, { class: 'primary' }) :
			button(t('Continue'), next.done, { class: 'primary' });
	fill(root, card('',
		el('div', { class: `verdict ${good ? 'good' : 'warn'}` }, icon(good ? 'good' : 'warn'),
			el('div', {}, heading, el('p', {}, result ? result.text : failure))),
		result ? scores(result) : null,
		el('div', { class: 'row actions' }, onward,
			button(t('Try again'), next.again, { class: !good && 'primary' }))));
	heading.focus();
}

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 * @param {Exercise} exercise
 * @param {{way: string, done: () => unknown, skip: (() => unknown) | null}} plan
 */
export function offerExercise(root, life, exercise, plan) {
	const gestures = el('input', { name: 'gestures', maxlength: 200, autocomplete: 'off' });
	const again = () => offerExercise(root, life, exercise, plan);
	const start = async () => {
		await post('setup/start',
			{ exercise: exercise.name, input: exercise.input, way: plan.way, gestures: gestures.value });
		followCues(root, life, state => state.result || state.failure ? showResult(root, state, { ...plan, again }) :
			again());
	};
	const heading = el('h2', { tabindex: -1 }, exercise.title,
		exercise.input > 1 && ` (${t('input %s', exercise.input)})`);

	fill(root, card('', heading, el('p', {}, exercise.about),
		exercise.name === 'gestures' && el('details', {},
			el('summary', {}, t('Choose other gestures')),
			field(t('Their names, with commas between'), gestures)),
		hint(t('A high tone means act, and a low one means rest.')),
		el('div', { class: 'row actions' }, button(t('Start'), start, { class: 'primary' }),
			plan.skip && button(t('Skip this'), plan.skip)),
		howToCall()));
	heading.focus();
}
