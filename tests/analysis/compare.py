#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-or-later
"""Compares bioinput's readers, writer and analyses with MNE and SciPy. Prints TAP."""

import io
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import mne
import numpy as np
from scipy import signal, stats

BIOINPUT = Path(os.environ.get("BUILD", "build")) / "bioinput"
RECORDINGS = Path(os.environ.get("RECORDINGS", "../shared/data"))
EEG = "generator:kind=alpha,channels=2,seconds=40"
EMG = "generator:channels=1,seconds=10,hum=0"
BANDS = {"delta": (0.5, 4), "theta": (4, 8), "alpha": (8, 12), "beta": (13, 30)}
failures = []


def bioinput(*arguments):
    done = subprocess.run([BIOINPUT, *map(str, arguments)], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"not ok - bioinput {arguments}: {done.stderr}")
    return done.stdout


def samples(*arguments):
    """One row for each channel, in microvolts."""
    text = bioinput("record", "--from", *arguments, "-")
    return np.loadtxt(io.StringIO(text), skiprows=1, ndmin=2).T[1:]


def analyze(*arguments):
    rows = json.loads(bioinput("analyze", "--json", *arguments))["rows"]
    return {key: np.array([row[key] for row in rows]) for key in rows[0]}


def check(name, passed, remark=""):
    print(f"{'ok' if passed else 'not ok'} - {name}{remark}")
    if not passed:
        failures.append(name)


def agree(name, ours, theirs, limit=0.01):
    worst = np.max(np.abs(np.asarray(ours, float) / theirs - 1))
    check(name, worst <= limit, f" (worst {100 * worst:.2g} %)")


def band_power(hz, density, low, high):
    return density[..., (hz >= low) & (hz < high)].sum(-1) * hz[1]


def compare_spectra(name, path, data, rate):
    hz, density = signal.welch(data, rate, nperseg=2 * rate)
    agree(f"{name}: Welch's spectrum", analyze("spectrum", path)["density"], density.ravel())
    ours = analyze("bands", path)
    agree(f"{name}: band powers", [ours[band] for band in BANDS],
          np.array([band_power(hz, density, *edges) for edges in BANDS.values()]))


def compare_spectrogram():
    window = signal.get_window(("gaussian", 250 / 6), 250)
    _, times, density = signal.spectrogram(samples(EEG)[0], 250, window, noverlap=250 - 62)
    ours = analyze("spectrogram", "--channels", 1, EEG)
    loud = density.T.ravel() > 1e-3  # Below that, the text's four decimals show.
    agree("spectrogram", ours["density"][loud], density.T.ravel()[loud])
    agree("spectrogram's times", np.unique(ours["time"]), times, 1e-6)


def compare_emg():
    raw = samples(EMG)[0]
    data = signal.sosfilt(signal.butter(6, 15, "highpass", fs=1000, output="sos"), raw - raw[0])
    hz, density = signal.welch(data, 1000, nperseg=2000)
    steps = np.diff(data)
    expected = {
        "peak_to_peak": np.ptp(data),
        "mean_absolute": np.abs(data).mean(),
        "rms": np.sqrt(np.mean(data**2)),
        "mean_hz": np.average(hz, weights=density),
        "median_hz": hz[np.searchsorted(density.cumsum(), density.sum() / 2)],
        "waveform_length": np.abs(steps).sum(),
        "zero_crossings": np.sum((data[1:] * data[:-1] < 0) & (np.abs(steps) >= 10)),
        "willison_amplitude": np.sum(np.abs(steps) > 10),
        "myopulse_rate": np.mean(np.abs(data) > 10),
        "skewness": stats.skew(data),
        "kurtosis": stats.kurtosis(data, fisher=False),
    }
    ours = analyze("emg", EMG) | analyze("features", EMG)
    for name, value in expected.items():
        agree(f"EMG {name}", ours[name], value)


def check_rhythms(folder):
    """Alpha halves for 3 s after each event, and beta doubles: 25 % and 400 % of the power."""
    time = np.arange(60 * 500) / 500
    after = (time % 10 >= 5) & (time % 10 < 8)
    alpha = np.where(after, 10, 20) * np.sin(2 * np.pi * 10 * time)
    beta = np.where(after, 8, 4) * np.sin(2 * np.pi * 20 * time)
    path = folder / "rhythms.csv"
    np.savetxt(path, np.c_[time, 30000 + alpha + beta, after], "%.4f", ",",
               header="time,C3 (uV),marker", comments="")
    power = analyze("wavelet", path)
    steady = np.abs(power["time"] % 10 - 2) < 1
    agree("wavelet power of a 10 Hz sine", power["power_8_12"][steady], 200, 0.04)
    agree("wavelet power of a 20 Hz sine", power["power_16_24"][steady].mean(), 8, 0.1)
    average = analyze("erd", "--after", 4, path)
    during = average["time"] == 1.5
    agree("ERD", average["percent_8_12"][during], 25, 0.03)
    agree("ERS", average["percent_16_24"][during], 400, 0.1)
    check("every event is averaged", set(average["events"]) == {6})


def compare_writer(folder):
    path = folder / "written.bdf"
    bioinput("record", "--from", "generator:seconds=7.5,offset=300000", path)
    fed = samples("generator:seconds=7.5,offset=300000")
    raw = mne.io.read_raw_bdf(path, preload=True)
    codes = np.abs(raw.get_data()[:, :7500] * 1e6 - fed).max() / (400000 / (2**23 - 1))
    check("MNE reads what was recorded, to one code", codes <= 1, f" (worst {codes:.2f})")
    check("MNE reads its annotations",
          [(each["onset"], each["duration"], each["description"]) for each in raw.annotations]
          == [(3, 1, "contraction"), (6, 1, "contraction"), (7.5, 0.5, "BAD_gap")])
    cut = folder / "cut.bdf"
    cut.write_bytes(path.read_bytes()[:-30000])
    check("MNE reads it when it is cut short", mne.io.read_raw_bdf(cut).n_times == 6000)


def compare_real_files():
    for name in ("as-saved/utf8.edf", "as-saved/biosemi-buttons.bdf", "alpha/s1.edf"):
        raw = mne.io.read_raw(RECORDINGS / name, preload=True).pick("eeg")
        data = raw.get_data() * 1e6
        ours = samples(RECORDINGS / name, "--seconds", 10)
        check(f"{name}: samples as in MNE", np.abs(ours - data[:, :ours.shape[1]]).max() < 1e-3)
        compare_spectra(name, RECORDINGS / name, data, round(raw.info["sfreq"]))
    path = RECORDINGS / "as-saved/openbci-v6.txt"
    compare_spectra("openbci-v6.txt", path,
                    np.loadtxt(path, delimiter=",", skiprows=5, usecols=range(1, 9)).T, 250)

    path = RECORDINGS / "as-saved/generator.bdf"
    slow = mne.io.read_raw_bdf(path, include=["pink noise"], preload=True).get_data()[0] * 1e6
    ours = analyze("spectrum", path)
    agree("a slower channel is analysed at its own rate",
          ours["density"][ours["channel"] == "pink noise"],
          signal.welch(slow, 975, nperseg=1950)[1])


def main():
    mne.set_log_level("ERROR")
    compare_spectra("simulated EEG", EEG, samples(EEG), 250)
    compare_spectrogram()
    compare_emg()
    with tempfile.TemporaryDirectory() as folder:
        check_rhythms(Path(folder))
        compare_writer(Path(folder))
    if (RECORDINGS / "as-saved").is_dir():
        compare_real_files()
    else:
        print("ok - real recordings # SKIP they are absent")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
