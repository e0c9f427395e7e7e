// SPDX-License-Identifier: GPL-2.0-or-later
// Guided set-up: the way of use, the electrodes, the exercises, and the end.

import { get, post, Refusal, usesBrain, watchStatus } from './api.js';
import { attempt, button, card, el, fill, hint, icon } from './dom.js';
import { placementGuide } from './electrodes.js';
import { followCues, offerExercise, showResult } from './exercise.js';
import { howToCall } from './how-to-call.js';
import { pageLanguage, t, tc } from './language.js';
import { electrodeList } from './status.js';

/** @param {Way} way */
function familyOf(way) {
	if (usesBrain(way))
		return t('Brain waves');
	return way.electrodes === 'muscle' ? t('One muscle') : t('Several muscles');
}

class Guide {
	/**
	 * @param {HTMLElement} root
	 * @param {AbortSignal} life
	 */
	constructor(root, life) {
		this.steps = el('ol', { class: 'steps' });
		this.body = el('div', { class: 'stack' });
		this.step = new AbortController();
		this.life = life;
		this.current = '';
		root.append(el('h1', {}, t('Set up')), this.steps, this.body);
		life.addEventListener('abort', () => this.step.abort());
		watchStatus(life, status => {
			this.current = status instanceof Refusal ? '' : status.profile;
			this.markCurrent();
		});
	}

	markCurrent() {
		this.body.querySelectorAll('.ways button').forEach(node => {
			const inUse = node.getAttribute('name') === this.current;

			node.setAttribute('aria-current', String(inUse));
			node.getElementsByTagName('em')[0].hidden = !inUse;
		});
	}

	/** @param {number} number from 0 */
	enter(number) {
		const names = [t('Way of use'), t('Electrodes'), t('Exercises'),
			t('Ready')];

		this.step.abort();
		this.step = new AbortController();
		if (this.life.aborted)
			this.step.abort();
		fill(this.steps, ...names.map((name, i) =>
			el('li', { class: i < number && 'done', 'aria-current': i === number && 'step' }, name)));
		scrollTo(0, 0);
		return this.step.signal;
	}

	/** An exercise goes on when the page is closed, so there may be one, or its result, to return to. */
	async begin() {
		/** @type {ExerciseState} */
		const found = await get('setup');
		const restart = () => attempt(() => post('setup/discard').then(() => this.chooseWay()));
		const conclude = (/** @type {ExerciseState} */ state) => state.result || state.failure ?
			showResult(this.body, state, { again: restart, done: restart, skip: null }) : restart();

		if (found.cue)
			return followCues(this.body, this.enter(2), conclude);
		if (!found.result || !found.result.to_keep)
			return this.chooseWay();
		this.enter(2);
		return conclude(found);
	}

	async chooseWay() {
		/** @type {{ways: Way[]}} */
		const { ways } = await get('setup/ways', { language: pageLanguage() });
		const choice = (/** @type {Way} */ way) => {
			const node = button(way.title, () => this.placeElectrodes(way), { name: way.name });

			node.append(el('span', { class: 'hint' }, way.about), el('em', {}, t('In use now')));
			return node;
		};

		this.enter(0);
		fill(this.body,
			el('p', {}, t('Choose what the person can do most easily. Nothing changes until you confirm.')),
			...[...new Set(ways.map(familyOf))].map(family => card(family,
				el('div', { class: 'ways' }, ...ways.filter(way => familyOf(way) === family).map(choice)))));
		this.markCurrent();
	}

	/** @param {Way} way */
	placeElectrodes(way) {
		const life = this.enter(1);
		const heading = el('h2', { tabindex: -1 }, way.title);

		fill(this.body, el('div', { class: 'columns' },
			card('', heading, ...placementGuide(way), el('div', { class: 'row actions' },
				button(t('They are on: use this way'), () => this.takeUp(way),
					{ class: 'primary' }),
				button(tc('to the step before', 'Back'), () => this.chooseWay()))),
			card(t('Contact now'),
				hint(t('Only the channels that you have wired need to be good.')), electrodeList(life, false))));
		heading.focus({ preventScroll: true });
	}

	/**
	 * A way that needs a model is taken up by its training, so the old one works until then.
	 * @param {Way} way
	 */
	async takeUp(way) {
		const language = pageLanguage();
		const rest = async (/** @type {Exercise | null} */ trained) => {
			/** @type {{exercises: Exercise[]}} */
			const { exercises } = await get('setup/exercises', { language });

			this.exercise(exercises.filter(({ name, input }) =>
				!trained || name !== trained.name || input !== trained.input));
		};

		if (way.name !== this.current && way.needs_training) {
			const [training] = (await get('setup/exercises', { language, way: way.name })).exercises;

			offerExercise(this.body, this.enter(2), training,
				{ way: way.name, done: () => rest(training), skip: null });
			return;
		}
		if (way.name !== this.current)
			await post('setup/way', { way: way.name });
		await rest(null);
	}

	/** @param {Exercise[]} exercises those still to do */
	exercise([first, ...others]) {
		const next = () => this.exercise(others);

		if (first)
			offerExercise(this.body, this.enter(2), first, { way: '', done: next, skip: next });
		else
			this.finish();
	}

	finish() {
		const heading = el('h2', { tabindex: -1 }, t('Set-up is finished'));

		this.enter(3);
		fill(this.body, card('',
			el('div', { class: 'verdict good' }, icon('good'), el('div', {}, heading,
				el('p', {}, t('Before you leave, watch the person press and call for help once.')))),
			el('div', { class: 'row actions' },
				el('a', { class: 'button primary', href: '#status' }, t('See the status')),
				el('a', { class: 'button', href: '#tune' }, t('Adjust the effort'))),
			howToCall()));
		heading.focus();
	}
}

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 */
export function showSetup(root, life) {
	attempt(() => new Guide(root, life).begin());
}
