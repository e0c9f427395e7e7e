// SPDX-License-Identifier: GPL-2.0-or-later
// The frame around the screens: navigation, language, and warnings that show on every one.

import { describeOutage } from './advice.js';
import { command, pollStatus, Refusal, watchStatus } from './api.js';
import { showBoard } from './board.js';
import { button, byId, el, fill, icon, refresh } from './dom.js';
import { chooseLanguage, followLanguage, pageLanguage, t } from './language.js';
import { showPhrases } from './phrases.js';
import { showRecordings } from './recordings.js';
import { showReview } from './review.js';
import { showSetup } from './setup.js';
import { showSignals } from './signals.js';
import { showStatus } from './status.js';
import { showTune } from './tune.js';

/** @typedef {(root: HTMLElement, life: AbortSignal, subject: string) => void} Screen */

/** @returns {{name: Parameters<typeof icon>[0], label: string, show: Screen}[]} */
function tabs() {
	return [
		{ name: 'status', label: t('Status', 'Estado'), show: showStatus },
		{ name: 'setup', label: t('Set up', 'Preparar'), show: showSetup },
		{ name: 'tune', label: t('Adjust', 'Ajustar'), show: showTune },
		{ name: 'phrases', label: t('Phrases', 'Frases'), show: showPhrases },
		{ name: 'signals', label: t('Signals', 'Señales'), show: showSignals },
		{ name: 'recordings', label: t('Record', 'Grabar'), show: showRecordings },
	];
}

let screenLife = new AbortController();

/** @param {string} current */
function drawHeader(current) {
	const other = pageLanguage() === 'es' ? 'en' : 'es';
	const switchLanguage = () => {
		chooseLanguage(other);
		draw();
		byId('language').focus();
	};

	fill(byId('header'),
		el('span', { class: 'brand' }, icon('signals'), 'bioinput'),
		el('nav', { 'aria-label': t('Screens', 'Pantallas') }, ...tabs().map(({ name, label }) =>
			el('a', { href: `#${name}`, 'aria-current': name === current && 'page' },
				icon(name), label))),
		button(t('Español', 'English'), switchLanguage, { id: 'language', lang: other }));
}

/** @param {Status | Refusal} status */
function drawBanner(status) {
	const outage = status instanceof Refusal && describeOutage(status);
	const alarm = !(status instanceof Refusal) && status.alarm;

	refresh(byId('banner'), [outage, alarm, pageLanguage()], () => [
		outage && el('p', {}, el('strong', {}, outage.title), ' ', outage.advice),
		alarm && el('p', {}, el('strong', {}, t('The alarm is sounding. Go to the person now.',
			'La alarma está sonando. Acuda ahora junto a la persona.'))),
		alarm && button(t('Clear the alarm', 'Apagar la alarma'), () => command('clear-alarm')),
	]);
}

function draw() {
	const [name, subject] = location.hash.slice(1).split('/');
	const tab = tabs().find(each => each.name === name) || tabs()[0];
	const root = el('div');
	let show = tab.show;

	if (name === 'board')
		show = showBoard;
	else if (name === 'recordings' && subject)
		show = showReview;

	screenLife.abort();
	screenLife = new AbortController();
	document.documentElement.lang = pageLanguage();
	document.title = `${tab.label} · bioinput`;
	document.body.classList.toggle('full-screen', name === 'board');
	drawHeader(tab.name);
	fill(byId('main'), root);
	watchStatus(screenLife.signal, drawBanner);
	show(root, screenLife.signal, subject);
}

const forEver = new AbortController().signal;

watchStatus(forEver, status => {
	if (!(status instanceof Refusal) && followLanguage(status.language))
		draw();
});
addEventListener('hashchange', () => {
	fill(byId('toast'));
	draw();
	scrollTo(0, 0);
	byId('main').focus({ preventScroll: true });
});
draw();
pollStatus(forEver);
