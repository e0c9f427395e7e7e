// SPDX-License-Identifier: GPL-2.0-or-later
// Runs before the page. It listens to what Chromium renders for the loudspeaker, and notes what
// the page asks of the motor.

window.probe = { vibrations: [] };

const { connect } = AudioNode.prototype;
const { vibrate } = Navigator.prototype;
let analyser = null;

AudioNode.prototype.connect = function (target) {
	if (target instanceof AudioDestinationNode) {
		analyser = analyser || new AnalyserNode(this.context, { fftSize: 4096, smoothingTimeConstant: 0 });
		connect.call(this, analyser);
	}
	return connect.call(this, target);
};

Navigator.prototype.vibrate = function (pattern) {
	probe.vibrations.push(pattern);
	return vibrate.call(this, pattern);
};

/** The peak of the last tenth of a second, and its strongest frequency. */
probe.listen = () => {
	if (!analyser)
		return { peak: 0, hz: 0 };

	const [samples, spectrum] = [new Float32Array(4096), new Float32Array(2048)];

	analyser.getFloatTimeDomainData(samples);
	analyser.getFloatFrequencyData(spectrum);
	return {
		peak: Math.max(...samples.map(Math.abs)),
		hz: spectrum.indexOf(Math.max(...spectrum)) * analyser.context.sampleRate / 4096,
	};
};
