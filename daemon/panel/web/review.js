// SPDX-License-Identifier: GPL-2.0-or-later
// One recording, page by page, and its report.

import { get, postFor } from './api.js';
import { attempt, button, card, el, field, fill, form, hint, select, setText, toast } from './dom.js';
import { formatClock, pageLanguage, t } from './language.js';
import { downloadLink, recordingTitle } from './recordings.js';
import { TraceView } from './traces.js';

/** @param {Annotation} annotation */
function annotationRow({ start, text, kind }) {
	/** @type {Record<string, string>} */
	const kinds = {
		mark: t('Mark'),
		detection: t('Detected'),
		'lead-off': t('Electrode off'),
		'lead-on': t('Electrode back on'),
		gap: t('Data lost'),
	};

	return el('li', {}, `${formatClock(start)} · ${kinds[kind]} · `, el('strong', {}, text));
}

/**
 * @param {string} name
 * @param {() => object} page where the traces start, and their montage
 */
function reportCard(name, page) {
	const inputs = ['person', 'clinician', 'note'].map(key =>
		el('input', { name: key, maxlength: key === 'note' ? 200 : 60, autocomplete: 'off' }));
	const paper = select('paper', [['a4', 'A4'], ['letter', t('US Letter')]],
		/-(US|MX|CA)$/.test(navigator.language) ? 'letter' : 'a4');
	const make = async () => {
		const texts = Object.fromEntries(inputs.filter(input => input.value).map(input => [input.name, input.value]));

		toast(t('Drawing the report…'));

		const pdf = await postFor('recordings/report',
			{ name, ...page(), ...texts, language: pageLanguage(), letter: paper.value === 'letter' });
		const link = el('a', { href: URL.createObjectURL(await pdf.blob()), download: name.replace(/bdf$/, 'pdf') });

		link.click();
		setTimeout(() => URL.revokeObjectURL(link.href), 60000);
		toast(t('The report is in your downloads. Open it to print.'));
	};

	return card(t('Report for printing'),
		hint(t('Its traces start at the page shown above.')),
		form(make, field(t('Person'), inputs[0]), field(t('Clinician'), inputs[1]),
			field(t('Note'), inputs[2]), field(t('Paper'), paper),
			el('button', { class: 'primary' }, t('Make the PDF'))));
}

/**
 * @param {HTMLElement} root
 * @param {AbortSignal} life
 * @param {string} name
 */
export function showReview(root, life, name) {
	let start = 0, asked = 0;
	const view = new TraceView(life, () => attempt(() => turnTo(start)));
	const [title, whose] = [el('h1', {}, name), hint('')];
	const place = el('span', { class: 'grow place', role: 'status' });
	const slider = el('input', { type: 'range', min: 0, max: 0, value: 0, 'aria-label': t('Page') });
	const events = el('ul', { class: 'list', id: 'events' });

	/** @param {number} seconds */
	async function turnTo(seconds) {
		const turn = ++asked, width = view.width();

		start = Math.max(0, Math.floor(seconds / width)) * width;

		/** @type {RecordingPage} */
		const page = await get('recordings/page', { name, start, ...view.query() });
		const pages = Math.max(1, Math.ceil((page.seconds || 0) / width)), number = start / width + 1;

		if (turn !== asked || life.aborted)
			return;
		if (number > pages) {
			await turnTo((pages - 1) * width);
			return;
		}
		setText(title, recordingTitle({ ...page, name }));
		setText(whose, [page.person, formatClock(page.seconds || 0)].filter(Boolean).join(' · '));
		setText(place, t('Page %s of %s', number, pages));
		slider.max = String(pages - 1);
		slider.value = String(number - 1);
		view.annotations = page.annotations;
		view.setFormat(page.format);
		view.drawTraces(page.points, start, page.format.point_seconds);
		if (page.spectrum)
			view.drawSpectrum(page.spectrum);
		fill(events, ...page.annotations.map(annotationRow),
			!page.annotations.length && el('li', { class: 'hint' }, t('None.')));
	}

	slider.addEventListener('change', () => attempt(() => turnTo(Number(slider.value) * view.width())));
	root.append(
		el('div', { class: 'row title' }, el('div', { class: 'grow' }, title, whose), downloadLink(name)),
		card('', view.menus, view.traceNode,
			el('div', { class: 'row pager' },
				button(t('Previous'), () => turnTo(start - view.width())), place,
				button(t('Next'), () => turnTo(start + view.width()))),
			slider),
		el('div', { class: 'columns' },
			card(t('Spectrum of this page'), view.spectrumNode),
			card(t('Events on this page'), events)),
		reportCard(name, () => ({ start, montage: view.query().montage })));
	attempt(() => turnTo(0));
}
