// SPDX-License-Identifier: GPL-2.0-or-later
// Where the electrodes go, for each kind that a profile's "Electrodes:" line names.

import { el, hint, svg } from './dom.js';
import { t } from './language.js';

/** @typedef {[label: string, x: number, y: number]} Pad a channel's number, or R for the reference */

/** @type {Record<string, string[][]>} each outline is a list of class and path */
const OUTLINES = {
	forearm: [
		['skin', 'M52 178C42 150 48 118 62 76C60 68 52 62 47 54L37 40C34 34 41 30 45 35L57 47L55 15' +
			'C55 8 64 8 64 15L67 37L69 8C69 1 78 1 78 8L79 37L84 11C85 4 94 6 93 13L90 40L98 22' +
			'C101 16 108 20 106 26L98 54C96 64 94 70 94 76C108 118 114 150 106 178Z'],
		['muscle', 'M78 90C96 116 100 150 80 174C58 150 60 116 78 90Z'],
		['guide', 'M63 76H93'],
	],
	face: [
		['skin', 'M60 140V178H100V140Z'],
		['skin', 'M28 76C14 68 16 106 32 106ZM132 76C146 68 144 106 128 106Z'],
		['skin', 'M80 6C116 6 134 32 133 72C132 122 110 158 80 158C50 158 28 122 27 72C26 32 44 6 80 6Z'],
		['feature', 'M44 66Q56 59 69 65M91 65Q104 59 116 66M47 79Q57 71 67 79Q57 85 47 79' +
			'M93 79Q103 71 113 79Q103 85 93 79M78 86L73 107Q80 111 87 107M67 127Q80 135 93 127'],
	],
	scalp: [
		['skin', 'M70 24L80 6L90 24ZM18 78C4 74 4 114 18 110ZM142 78C156 74 156 114 142 110Z'],
		['skin', 'M80 20C118 20 144 52 144 94C144 138 118 170 80 170C42 170 16 138 16 94C16 52 42 20 80 20Z'],
		['guide', 'M80 20V170M16 94H144'],
	],
};

/**
 * @param {string} outline
 * @param {string} caption
 * @param {Pad[]} pads
 */
function drawing(outline, caption, pads) {
	return el('figure', {},
		svg('svg', { viewBox: '0 0 160 180', role: 'img', 'aria-label': caption },
			...OUTLINES[outline].map(([kind, path]) => svg('path', { class: kind, d: path })),
			...pads.map(([label, x, y]) => svg('g', { class: label === 'R' ? 'pad reference' : 'pad' },
				svg('circle', { cx: x, cy: y, r: 8.5 }), svg('text', { x, y }, label)))),
		el('figcaption', { class: 'hint' }, caption));
}

/**
 * One channel's two electrodes, one above the other.
 * @param {string} label
 * @param {number} x
 * @param {number} y
 * @returns {Pad[]}
 */
function pair(label, x, y) {
	return [[label, x, y - 10], [label, x, y + 10]];
}

/** @type {Pad} */
const WRIST = ['R', 78, 74];
/** @type {Pad} */
const EAR = ['R', 138, 114];

/**
 * @param {string} label
 * @returns {Pad[]} O1 and O2
 */
function backOfHead(label) {
	return [[label, 63, 153], [label, 97, 153]];
}

/** @param {Pad[]} pads */
function scalp(...pads) {
	return drawing('scalp', t('From above, nose at the top'), pads);
}

function muscleSteps() {
	return [
		t('Wipe the skin clean, and let it dry.'),
		t("Stick each channel's two electrodes along the thickest part of the muscle, a finger's width apart."),
		t('Stick the reference, R, on bone nearby: the wrist, or behind the ear.'),
	];
}

/** @param {string} channel */
function alphaStep(channel) {
	return t('Channel %s: two fingers above the bump at the back of the head, and two fingers to each side ' +
		'of the middle (O1 and O2).', channel);
}

function headGuide() {
	return {
		drawings: [scalp(...backOfHead('1'), EAR)],
		steps: [t('Part the hair, clean the scalp and add gel.'),
			alphaStep('1'), t('Put the reference, R, on the bone behind an ear.')],
	};
}

function brainGuide() {
	return {
		drawings: [scalp(...backOfHead('1'), ['2', 48, 94], ['2', 54, 60], ['3', 112, 94], ['3', 106, 60], EAR)],
		steps: [...headGuide().steps,
			t('Channel 2: halfway from the top of the head to the left ear (C3), and four fingers in front of that ' +
				'(F3). Channel 3: the same on the right (C4 and F4).')],
	};
}

/** @type {Record<string, () => {drawings: HTMLElement[], steps: string[]}>} */
const GUIDES = {
	muscle: () => ({
		drawings: [
			drawing('forearm', t('On the forearm…'), [...pair('1', 79, 136), WRIST]),
			drawing('face', t('…or above an eyebrow'), [...pair('1', 104, 38), EAR]),
		],
		steps: [t('Any muscle that the person can tense at will, even slightly, will do.'), ...muscleSteps()],
	}),
	muscles: () => ({
		drawings: [
			drawing('forearm', t('For example, one forearm…'),
				[...pair('1', 79, 136), WRIST]),
			drawing('face', t('…a brow, and the jaw if a third is needed'),
				[...pair('2', 104, 38), ...pair('3', 46, 114)]),
		],
		steps: [t('Choose muscles that the person can tense one at a time. Each has a channel, starting from 1.'),
		...muscleSteps()],
	}),
	face: () => ({
		drawings: [drawing('face', t('Facing the person'), [...pair('1', 114, 114),
			...pair('2', 46, 114), ...pair('3', 106, 38), ['4', 70, 54], ['4', 88, 54], EAR])],
		steps: [t("Channel 1: the person's left jaw. Channel 2: the right jaw. Channel 3: the forehead, for raising " +
			'the brows. Channel 4: between the brows, for frowning.'), ...muscleSteps()],
	}),
	gestures: () => ({
		drawings: [
			drawing('forearm', t('Inside of the forearm'),
				[...pair('1', 64, 144), ...pair('2', 94, 144), WRIST]),
			drawing('forearm', t('Back of the forearm'),
				[...pair('3', 64, 144), ...pair('4', 94, 144)]),
		],
		steps: [t('Space four or more channels evenly around the forearm. Mark the places: if they move, train again.'),
			...muscleSteps()],
	}),
	alpha: headGuide,
	brain: brainGuide,
	motor: brainGuide,
};

/** @param {Way} way */
export function placementGuide(way) {
	const { drawings, steps } = (GUIDES[way.electrodes] || GUIDES.muscle)();

	if (way.name === 'muscle-and-alpha') {
		drawings.push(scalp(...backOfHead('2')));
		steps.push(alphaStep('2'));
	}
	return [
		el('div', { class: 'drawings' }, ...drawings),
		el('ol', { class: 'instructions' }, ...steps.map(step => el('li', {}, step))),
		hint(t('Never put electrodes on broken skin.')),
	];
}
