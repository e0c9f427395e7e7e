// SPDX-License-Identifier: GPL-2.0-or-later
// What the server sends, as far as the page reads it, for "tsc --checkJs".

interface Language {
	code: string;
	name: string;
	/** By their English, after their context and U+0004 if they have one. */
	messages: Record<string, string>;
}

type AlarmCause = 'call' | 'lost-input' | 'test';
interface Call { cause: AlarmCause, at: number | null, cleared_at: number | null }

/** See docs/dbus.md. */
interface Status {
	state: 'working' | 'no-input' | 'no-signal' | 'lent';
	profile: string;
	language: string;
	paused: boolean;
	muted: boolean;
	alarm: boolean;
	alarm_cause: AlarmCause | null;
	alarm_since: number | null;
	calls: Call[];
	electrodes_off_seconds: number;
	can_undo: boolean;
	problems: { part: string, message: string }[];
	channels: Channel[];
	/** These two are added by alarm.c. */
	now: number;
	local_name: string;
}

interface Channel {
	label: string;
	used: boolean;
	lead_off: boolean;
	clipping: boolean;
	flat: boolean;
	hum_uv: number | null;
	noise_uv: number | null;
	signal_to_noise_db: number | null;
	fatigue: number | null;
	/** Added by the page: the figures about muscles mean nothing. */
	brain: boolean;
}

/** See docs/view.md. */
interface View {
	language: string;
	title: string;
	alarm: boolean;
	alarm_cause: string | null;
	notice: string | null;
	hint: string | null;
	meter: { on: boolean, level: number } | null;
	progress: { label: string, share: number } | null;
	board: Board | null;
	text: { typed: string, modifiers: string } | null;
	sweep: { axis: string, from: number, to: number, line: number | null, x: number | null } | null;
	heading: { degrees: number, both_ways: boolean } | null;
	morse: { code: string, meaning: string, dot: string, dash: string } | null;
}

interface Area { row: number, column: number, rows: number, columns: number }
interface Cell { row: number, column: number, span?: number, label: string, kind: string, active?: boolean }

interface Board {
	id: number;
	name: string;
	rows: number;
	columns: number;
	cells: Cell[];
	highlight: Area | null;
	leaving: boolean;
	images: boolean;
}

/** Open Board Format. */
interface BoardButton {
	id: string | number;
	label?: string;
	vocalization?: string;
	image_id?: string | number;
	action?: string;
	actions?: string[];
}
interface BoardFile {
	buttons: BoardButton[];
	grid: { rows: number, columns: number, order: (string | number | null)[][] };
}

/** tuning.c */
interface Setting {
	name: string;
	value: string;
	type: 'flag' | 'integer' | 'number' | 'choice';
	least: number;
	most: number;
	unit: string | null;
	help: string;
	choices: string[];
}

/** live.c */
interface Control {
	name: string;
	input: number;
	available: boolean;
	on: boolean;
	choice: string | null;
	value: number | null;
	effort: number;
	press_line: number;
	release_line: number;
	new_presses: number;
}

/** signal-plot.c */
interface TraceFormat { labels: string[], montages: string[], montage: string, point_seconds: number }
interface Spectrum { step_hz: number, densities: number[][], peaks_hz: (number | null)[] }
interface TraceEvent { format?: TraceFormat, points: (number | null)[][], spectrum?: Spectrum }

/** archive.c */
interface Annotation { start: number, duration: number, text: string, kind: string }
interface RecordingDetails { person?: string, started?: string, seconds?: number }
interface RecordingFile extends RecordingDetails { name: string, bytes: number }
interface RecordingPage extends RecordingDetails, TraceEvent { format: TraceFormat, annotations: Annotation[] }

/** setup.c */
interface Way { name: string, title: string, about: string, electrodes: string, needs_training: boolean }
interface Exercise { name: string, title: string, about: string, input: number }
interface ExerciseResult {
	good: boolean;
	text: string;
	to_keep: boolean;
	asked: number;
	hits: number;
	false_presses: number;
}
interface ExerciseState {
	failure: string;
	cue?: {
		number: number,
		kind: 'rest' | 'ready' | 'act',
		text: string,
		label: string,
		seconds_left: number,
		progress: number,
	};
	result?: ExerciseResult;
}

/** The parts of other people's interfaces that Debian's TypeScript has no types for. */
declare class Dygraph {
	static Plugins: Record<string, unknown>;
	constructor(node: HTMLElement, rows: (number | null)[][], options: object);
	updateOptions(options: object): void;
	destroy(): void;
	toDomXCoord(x: number): number;
	toDomYCoord(y: number): number;
	toDataYCoord(y: number): number;
}

interface WakeLockSentinel { released: boolean, release(): Promise<void> }
interface Navigator {
	wakeLock?: { request(kind: 'screen'): Promise<WakeLockSentinel> };
	userActivation?: { hasBeenActive: boolean };
	audioSession?: { type: string };
}
