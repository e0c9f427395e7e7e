# SPDX-License-Identifier: GPL-2.0-or-later
"""Writes the first inputs for a fuzzer: seeds.py NAME FOLDER."""
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

DATA = Path("daemon/data")
TEXTS = [
    "time,a (uV),b (mV)\n0,1,2\n0.004,3,4\n0.008,5,6\n0.012,7,8\n",
    'A title\r\n"t [ms]";"EMG"\r\n0;1,5\r\n4;2,5\r\n8;3,5\r\n',
    "%OpenBCI Raw EXG Data\n%Number of channels = 2\n%Sample Rate = 250 Hz\n"
    "Sample Index, EXG Channel 0, EXG Channel 1\n0, 1.0, 2.0\n1, 1.5, 2.5\n3, 1, 1\n",
    '# OpenSignals Text File Format\n# {"a": {"sampling rate": 1000, "column": ["nSeq", "A1"], '
    '"label": ["A1"], "sensor": ["EMG"], "resolution": [4, 10]}}\n# EndOfHeader\n0\t512\n1\t500\n',
    "".join(f"{n}\t1\t2\t3\t4\t9\t1704475554.{n}04\t{n % 2}\n" for n in range(4)),  # BrainFlow
    "timestamps,TP9,AF7,AF8,TP10,Right AUX,Marker\n"
    + "".join(f"1486223115.00{2 * n},1,2,3,{n},5,{n % 2}\n" for n in range(4)),
    "# Sample rate: 0,1 kHz\nwhen|a|label\n-|mV|-\n23:59:59.99|1 234,5|x\n00:00:00.00|NaN|\n"
    "00:00:00.01|\uff11|y\n00:00:00.05|2|y",
    ",0,1\n0,1.5,2\n1,-3,4\n2,5,6\n3,1,1\n",
]


def edf(version: bytes, kind: str, width: int, ours: bool) -> bytes:
    """One of ours has gaps and detached leads. Any other has triggers and a pause."""
    signals = [("EMG", "uV", 8), ("Slow" if ours else "Status", "mV", 4),
               (f"{kind} Annotations", "", 30)]
    notes = (b"lead off: EMG", b"BAD_gap") if ours else (b"mark", b"pu\xf1o")
    top = 2 ** (8 * width - 1) - 1
    fields = [("X X X X", 80), (f"Startdate 01-JAN-1985 X X {'bioinput' if ours else 'X'}", 80),
              ("01.01.85", 8), ("00.00.00", 8), (1024, 8), (f"{kind}+{'C' if ours else 'D'}", 44),
              (2, 8), (1, 8), (3, 4)]
    columns = [(label, "", unit, -1000, 1000, -top - 1, top, "", count, "")
               for label, unit, count in signals]
    for at, size in enumerate((16, 80, 8, 8, 8, 8, 8, 80, 8, 32)):
        fields += [(column[at], size) for column in columns]
    records = (bytes(range(12 * width))
               + (b"+%d\x14\x14\0+0.5\x150.2\x14%s\x14" % (3 * n, notes[n]))
               .ljust(30 * width, b"\0")
               for n in range(2))
    return version + "".join(str(text).ljust(size) for text, size in fields).encode() + \
        b"".join(records)


def boards(folder: Path) -> None:
    small = ('{"format":"open-board-0.1","id":1,"name":"n","images":[{"id":"i","path":"a.png"}],'
             '"buttons":[{"id":1,"label":"a","image_id":"i","actions":["+a",":space"]},'
             '{"id":"2","label":"b","load_board":{"id":1,"path":"a.obf"}}],'
             '"grid":{"rows":1,"columns":3,"order":[[1,null,"2"]]}}')
    second = ('{"images":[{"id":2,"data":"data:image/png;base64,AA"},{"id":"i"}],"buttons":['
              '{"id":1,"vocalization":"Hi","image_id":2,"load_board":{"id":1}},'
              '{"id":2,"label":7,"action":":ext_bioinput_key ctrl+c","image_id":"i"},'
              '{"id":3,"hidden":true},{"id":4,"vocalization":"+b"}],'
              '"grid":{"order":[[1,1,2],[3,4,1]]}}')
    manifest = '{"root":"a.obf","paths":{"boards":{"1":"b/b.obf"},"images":{"i":"./a.png"}}}'
    (folder / "small").write_text(small)
    (folder / "wide").write_text(second, "utf-16")
    (folder / "entries").write_text(
        "\f".join(("", manifest, small.replace(',"path":"a.obf"', ""), second, "GIF89a")))
    shutil.copy(DATA / "boards/phrases-es.obf", folder)
    with zipfile.ZipFile(folder / "zipped", "w") as archive:
        archive.writestr("manifest.json", manifest)
        archive.writestr("a.obf", small)
        archive.writestr("a.png", b"\x89PNG\r\n\x1a\n")


def models(folder: Path) -> None:
    script = folder / "script"
    script.write_text("".join(f"{3 + 8 * n}\t{8 + 8 * n}\t{1 + n % 2} {('left', 'right')[n % 2]}\n"
                              for n in range(12)))
    source = f"generator:rate=250,channels=2,seconds=100,script={script}"
    for kind, method in (("gesture", ""), ("gesture", "hudgins"), ("motor", ""),
                         ("motor", "autoregressive")):
        choice = ["--method", method] if method else []
        subprocess.run(["bioinput", "train", kind, *choice, "--output",
                        str(folder / f"{kind}-{method}"), source], check=True,
                       stdout=subprocess.DEVNULL)
    script.unlink()


def main(name: str, folder: Path) -> None:
    folder.mkdir(parents=True)
    if name in ("settings", "morse"):
        shutil.copytree(DATA / name.replace("settings", "profiles"), folder, dirs_exist_ok=True)
        (folder / "words").write_text("bioinput-words 1\n2\t.\thola\n1\thola\tniño\n")
        (folder / "labels").write_text("0.1\t0.3\t1+2:0.5 fist\n\\\t1\t2\n0,2;0,9;alpha\n")
    elif name == "catalogue":
        for number, entry in enumerate((DATA / "languages/es.po").read_text().split("\n\n")[::20]):
            (folder / str(number)).write_text(entry)
        (folder / "reordered").write_text('#, c-format\nmsgid "%s %d"\nmsgstr "%2$d %1$s"\n')
    elif name == "text":
        for number, text in enumerate(TEXTS):
            (folder / str(number)).write_text(text)
        (folder / "wide").write_text(TEXTS[0], "utf-16")
    elif name == "edf":
        (folder / "edf").write_bytes(edf(b"0       ", "EDF", 2, ours=False))
        (folder / "bdf").write_bytes(edf(b"\xffBIOSEMI", "BDF", 3, ours=False))
        (folder / "ours").write_bytes(edf(b"\xffBIOSEMI", "BDF", 3, ours=True))
    elif name == "board":
        boards(folder)
    elif name == "model":
        models(folder)
    elif name == "request":
        (folder / "get").write_text("GET\n+api/status\n[::1]:8129\n")
        (folder / "post").write_text(
            "POST\n+api/recordings/report\nward:80\nhttp://ward:80\napplication/json\n90\n\n"
            '{"name":"a.bdf","start":0,"seconds":2,"hum":50,"filter":"brain","montage":"average"}')


main(sys.argv[1], Path(sys.argv[2]))
