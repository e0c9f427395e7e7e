// SPDX-License-Identifier: GPL-2.0-or-later
// Text stands in both languages where it is used. The page follows the person's language until
// the carer picks another.

let language = localStorage.getItem('language') || '';

export function pageLanguage() {
	return language || (navigator.language.startsWith('es') ? 'es' : 'en');
}

/** @param {string} code */
export function chooseLanguage(code) {
	localStorage.setItem('language', code);
	language = code;
}

/**
 * @param {string} code the person's language
 * @returns {boolean} whether the page's language changed
 */
export function followLanguage(code) {
	const before = pageLanguage();

	language = localStorage.getItem('language') || code;
	return pageLanguage() !== before;
}

/**
 * @param {string} english
 * @param {string} spanish
 */
export function t(english, spanish) {
	return pageLanguage() === 'es' ? spanish : english;
}

/** @param {number} value */
export function formatNumber(value, decimals = 0) {
	return value.toLocaleString(pageLanguage(), { maximumFractionDigits: decimals });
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
