// SPDX-License-Identifier: GPL-2.0-or-later
// The frame around the screens: navigation and language. It starts the watch that they all share.

import { showAlarm } from './alarm.js';
import { get, pollStatus, Refusal, watchStatus } from './api.js';
import { drawBanner, setScreenTitle } from './banner.js';
import { showBoard } from './board.js';
import { button, byId, el, fill, icon, select } from './dom.js';
import {
	chooseLanguage, followLanguage, languageNames, languageTag, pageLanguage, setLanguages, t,
} from './language.js';
import { showPhrases } from './phrases.js';
import { startReadiness } from './readiness.js';
import { showRecordings } from './recordings.js';
import { showReview } from './review.js';
import { showSetup } from './setup.js';
import { showSignals } from './signals.js';
import { showStatus } from './status.js';
import { showTune } from './tune.js';
import { startWatch } from './watch.js';

/** @typedef {(root: HTMLElement, life: AbortSignal, subject: string) => void} Screen */

/** @returns {{name: Parameters<typeof icon>[0], label: string, show: Screen}[]} */
function tabs() {
	return [
		{ name: 'status', label: t('Status'), show: showStatus },
		{ name: 'alarm', label: t('Alarm'), show: showAlarm },
		{ name: 'setup', label: t('Set up'), show: showSetup },
		{ name: 'tune', label: t('Adjust'), show: showTune },
		{ name: 'phrases', label: t('Phrases'), show: showPhrases },
		{ name: 'signals', label: t('Signals'), show: showSignals },
		{ name: 'recordings', label: t('Record'), show: showRecordings },
	];
}

let screenLife = new AbortController();

/** One press where there is one other language, and a menu where there are more. */
function languagePicker() {
	const names = Object.entries(languageNames());
	const others = names.filter(([code]) => code !== pageLanguage());
	const choose = (/** @type {string} */ code) => {
		chooseLanguage(code);
		draw();
		byId('language').focus();
	};

	if (others.length < 2)
		return others.map(([code, name]) =>
			button(name, () => choose(code), { id: 'language', lang: languageTag(code) }));

	const menu = select('page-language', names, pageLanguage());

	menu.id = 'language';
	menu.setAttribute('aria-label', t('Language of this page'));
	menu.addEventListener('change', () => choose(menu.value));
	return [menu];
}

/** @param {string} current */
function drawHeader(current) {
	fill(byId('header'),
		el('span', { class: 'brand' }, icon('signals'), 'bioinput'),
		el('nav', { 'aria-label': t('Screens') }, ...tabs().map(({ name, label }) =>
			el('a', { href: `#${name}`, 'aria-current': name === current && 'page' },
				icon(name), label))),
		...languagePicker());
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
	document.documentElement.lang = languageTag(pageLanguage());
	setScreenTitle(tab.label);
	document.body.classList.toggle('full-screen', name === 'board');
	drawHeader(tab.name);
	fill(byId('main'), root);
	show(root, screenLife.signal, subject);
}

/** They are all fetched at once, so that the page can still explain a lost connection in any. */
function fetchLanguages() {
	return get('languages').then(({ languages }) => setLanguages(languages), () => {});
}

/** The last language that the catalogues were fetched again for. */
let sought = '';

/** @param {Status | Refusal} status */
async function followPerson(status) {
	if (status instanceof Refusal)
		return;

	// The first fetch may have failed, or the language may have been added since.
	const fetchAgain = sought !== status.language && !(status.language in languageNames());

	if (fetchAgain) {
		sought = status.language;
		await fetchLanguages();
	}
	if (followLanguage(status.language) || fetchAgain)
		draw();
}

function start() {
	const forEver = new AbortController().signal;

	startWatch(forEver);
	startReadiness(drawBanner);
	watchStatus(forEver, drawBanner);
	watchStatus(forEver, followPerson);
	addEventListener('hashchange', () => {
		fill(byId('toast'));
		draw();
		scrollTo(0, 0);
		byId('main').focus({ preventScroll: true });
	});
	draw();
	pollStatus();
}

fetchLanguages().then(start);
