// SPDX-License-Identifier: GPL-2.0-or-later
// What every dygraph here shares. Dygraphs writes labels as markup, so it is never given a name
// that came from a person or a file.

const COLORS = ['#0b5c7a', '#b4480b', '#2c7433', '#8a3a9c', '#a3213d', '#5c5a12', '#3f51b5', '#55626b'];

// The legend is written with inline styles, which the page's policy forbids.
Object.assign(Dygraph, { PLUGINS: [Dygraph.Plugins.Axes, Dygraph.Plugins.Grid] });

/** @param {number} index */
export function colorOf(index) {
	return COLORS[index % COLORS.length];
}

/** A graph that is made when it first has data, by which time its node has a size. */
export class Chart {
	/**
	 * @param {HTMLElement} node
	 * @param {AbortSignal} life
	 * @param {object} options
	 */
	constructor(node, life, options) {
		this.node = node;
		this.options = {
			interactionModel: {},
			highlightCircleSize: 0,
			drawHighlightPointCallback: () => {},
			colors: COLORS,
			axisLineColor: '#aab6bd',
			gridLineColor: '#dde4e8',
			axisLabelFontSize: 12,
			...options,
		};
		/** @type {Dygraph | null} */
		this.graph = null;
		life.addEventListener('abort', () => this.clear());
	}

	/**
	 * @param {(number | null)[][]} rows each is x, then a y for every series
	 * @param {object} options
	 */
	draw(rows, options) {
		if (rows.length === 0)
			return;

		const labels = rows[0].map((_, column) => `s${column}`);

		if (this.graph)
			this.graph.updateOptions({ file: rows, labels, ...options });
		else
			this.graph = new Dygraph(this.node, rows, { labels, ...this.options, ...options });
	}

	clear() {
		if (this.graph)
			this.graph.destroy();
		this.graph = null;
	}
}
