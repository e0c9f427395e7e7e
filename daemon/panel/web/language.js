// SPDX-License-Identifier: GPL-2.0-or-later
// Text is written in English, and translated from the catalogues that the server sends. The page
// follows the person's language until the carer picks another.

const SOURCE_LANGUAGE = 'en';
const CONTEXT_END = '\u0004';

/** @type {Map<string, {name: string, messages: Map<string, string>}>} */
let catalogues = new Map();
let personsLanguage = '';
let carersLanguage = localStorage.getItem('language') || '';

/** @param {Language[]} languages */
export function setLanguages(languages) {
	catalogues = new Map(languages.map(({ code, name, messages }) =>
		[code, { name, messages: new Map(Object.entries(messages)) }]));
}

/**
 * What each language calls itself, by its code.
 * @returns {Record<string, string>}
 */
export function languageNames() {
	return Object.fromEntries([...catalogues].map(([code, { name }]) => [code, name]));
}

export function pageLanguage() {
	const browsers = navigator.language.replace('-', '_');

	return [carersLanguage, personsLanguage, browsers, browsers.split('_')[0]]
		.find(code => catalogues.has(code)) || SOURCE_LANGUAGE;
}

/**
 * A code as browsers write it: "pt-BR" for "pt_BR".
 * @param {string} code
 */
export function languageTag(code = '') {
	return code.replace('_', '-');
}

/** For numbers and dates. The browser may not know the page's language. */
export function pageLocales() {
	return [languageTag(pageLanguage()), SOURCE_LANGUAGE];
}

/** @param {string} code */
export function chooseLanguage(code) {
	localStorage.setItem('language', code);
	carersLanguage = code;
}

/**
 * @param {string} code the person's language
 * @returns {boolean} whether the page's language changed
 */
export function followLanguage(code) {
	const before = pageLanguage();

	personsLanguage = code;
	carersLanguage = localStorage.getItem('language') || '';
	return pageLanguage() !== before;
}

/**
 * @param {string} key
 * @param {string} english
 * @param {(string | number)[]} values
 */
function translate(key, english, values) {
	const catalogue = catalogues.get(pageLanguage());
	const format = catalogue && catalogue.messages.get(key) || english;
	let next = 0;

	return format.replace(/%%|%(?:(\d)\$)?s/g, (found, place) =>
		found === '%%' ? '%' : String(values[place ? place - 1 : next++]));
}

/**
 * The text in the page's language, with a value in the place of each "%s".
 * @param {string} english
 * @param {(string | number)[]} values
 */
export function t(english, ...values) {
	return translate(english, english, values);
}

/**
 * The same, for English that means something else in another place.
 * @param {string} context
 * @param {string} english
 * @param {(string | number)[]} values
 */
export function tc(context, english, ...values) {
	return translate(context + CONTEXT_END + english, english, values);
}

/** @param {number} value */
export function formatNumber(value, decimals = 0) {
	return value.toLocaleString(pageLocales(), { maximumFractionDigits: decimals });
}

/**
 * "4:05" or "1:02:03"
 * @param {number} seconds
 */
export function formatClock(seconds) {
	const whole = Math.floor(seconds);
	const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
	const pad = (/** @type {number} */ part) => String(part).padStart(2, '0');

	return `${hours ? `${hours}:${pad(minutes)}` : minutes}:${pad(whole % 60)}`;
}
