# SPDX-License-Identifier: GPL-2.0-or-later
"""What the server refuses, and what it survives. No browser is needed for these."""

import http.client
import socket
from urllib.parse import urlsplit

from browser import RigTest
from rig import LOCAL_NAME, end, wait_for

JSON = {"Content-Type": "application/json"}
FILE = {"Content-Type": "application/octet-stream"}


class Guards(RigTest):
    settings = ("Input.Channels=1", "Panel.Hosts=ward, Bedside.local")

    def status_of(self, *arguments, **options):
        return self.rig.request(*arguments, **options)[0]

    def test_nothing_is_served_without_the_whole_secret(self):
        secret = urlsplit(self.rig.link).path.strip("/")
        other = secret[:-1] + ("a" if secret[-1] != "a" else "b")
        self.assertRegex(secret, "^[0-9a-z]{32}$")
        for path in ("/", "/app.js", "/api/status", f"/{other}/", f"/{other}/api/status",
                     f"/{secret[:-1]}/api/status", f"/{secret}0/api/status"):
            self.assertEqual(self.status_of("GET", path), 403, path)
        self.assertEqual(self.status_of("POST", "/api/pause", "{}", JSON), 403)
        self.assertFalse(self.rig.get("status")["paused"])
        self.assertEqual(self.status_of("GET", ""), 200)

    def test_a_foreign_origin_is_refused(self):
        own = f"http://{self.rig.address}"
        for origin in ("http://elsewhere.example", "null", "http://127.0.0.1:1", own + "0",
                       own + ".elsewhere.example"):
            self.assertEqual(self.rig.try_post("pause", headers={"Origin": origin})[0], 403, origin)
            self.assertEqual(self.status_of("GET", "api/status", headers={"Origin": origin}), 403)
        self.assertFalse(self.rig.get("status")["paused"])
        self.assertEqual(self.rig.try_post("resume", headers={"Origin": own})[0], 200)

    def test_only_known_host_names_are_answered(self):
        for host, expected in {"localhost:80": 200, "[::1]:80": 200, "bedside.LOCAL:8129": 200,
                               "ward": 200, "elsewhere.example": 403, "ward.example": 403,
                               "localhost.example": 403, "127.0.0.1.example": 403, "": 403}.items():
            self.assertEqual(self.status_of("GET", "", headers={"Host": host}), expected, host)

    def test_the_machines_own_local_name_is_answered_and_still_guarded(self):
        own = {"Host": f"{LOCAL_NAME.upper()}:8129"}
        self.assertEqual(self.status_of("GET", "", headers=own), 200)
        self.assertEqual(self.status_of("GET", "/", headers=own), 403)
        self.assertEqual(self.status_of("GET", "", headers=own | {"Origin": "http://a.local"}), 403)
        for host in (f"not-{LOCAL_NAME}", f"{LOCAL_NAME}.example", f"a.{LOCAL_NAME}", ".local"):
            self.assertEqual(self.status_of("GET", "", headers={"Host": host}), 403, host)

    def test_the_printed_qr_code_holds_the_link(self):
        *rows, link = self.rig.cli("panel", "--qr", "--address", self.rig.address).splitlines()
        modules = [[each in dark for each in row] for row in rows for dark in ("▀█", "▄█")]
        pixels = "".join((" ".join(str(int(dark)) for dark in row for _ in range(4)) + "\n") * 4
                         for row in modules)
        picture = self.rig.folder / "code.pbm"
        picture.write_text(f"P1 {4 * len(modules[0])} {4 * len(modules)}\n{pixels}")
        self.assertEqual(link, self.rig.link)
        self.assertEqual(self.rig.run("zbarimg", "--quiet", "--raw", "--nodbus", picture),
                         link + "\n")

    def test_a_wash_of_no_sensible_length_is_refused(self):
        for seconds in (-1, 3601, "soon", None):
            status, said = self.rig.try_post("electrodes-off", {"seconds": seconds})
            self.assertEqual(status, 400)
            self.assertIn("from 0 to 3600", said.decode())
        self.assertEqual(self.rig.get("status")["electrodes_off_seconds"], 0)

    def test_a_link_or_a_form_changes_nothing(self):
        self.assertEqual(self.status_of("GET", "api/pause"), 405)
        self.assertEqual(self.status_of("POST", "api/pause", "{}", {"Content-Type": "text/plain"}),
                         415)
        self.assertFalse(self.rig.get("status")["paused"])

    def test_sizes_are_refused_from_the_headers_alone(self):
        def claiming(path, kind, size):
            return self.status_of("POST", path, None, kind | {"Content-Length": str(size)})

        self.assertEqual(claiming("api/change", JSON, 64 * 1024 + 1), 413)
        self.assertEqual(claiming("api/board/import?name=a.obf", FILE, 8 * 2**20 + 1), 413)
        self.assertEqual(claiming("api/board/import?name=a.obf", FILE, 2**62), 413)
        self.assertEqual(self.status_of("POST", "api/resume", None,
                                        JSON | {"Transfer-Encoding": "chunked"}), 411)
        self.assertEqual(self.status_of("POST", "api/resume", "{}".ljust(64 * 1024), JSON), 200)

    def test_bad_arguments_are_explained(self):
        for body, cause in (("{", "not valid JSON"), ("[]", "JSON object"),
                            ('{"a":' * 100, "too deep"), ("{}", '"changes" must'),
                            ('{"changes":{"Input.Press":"much"}}', "number")):
            status, said = self.rig.request("POST", "api/change", body, JSON)
            self.assertEqual(status, 400)
            self.assertIn(cause, said.decode())
        self.assertEqual(self.status_of("GET", "api/traces?seconds=1e9&hum=0&filter=wide"), 400)

    def test_paths_and_wiring_cannot_be_set(self):
        for name in ("Source.Location", "Source.Rate", "input2.model", "General.Profile",
                     "Panel.Hosts", "Output.Device", "Bell.ActiveLow", "Mqtt.Tls"):
            self.assertEqual(self.rig.try_post("change", {"changes": {name: "1"}})[0], 403, name)
        self.assertEqual(self.rig.try_post("setup/way", {"way": "../profiles/hold.conf"})[0], 404)

    def test_names_stay_inside_their_folders(self):
        (self.rig.folder / "panel/recordings").mkdir(exist_ok=True)
        (self.rig.folder / "panel/outside.bdf").write_text("not the panel's to give")
        for path in ("../web/app.js", "%2e%2e/web/app.js", "tsconfig.json",
                     "api/recordings/file?name=../secret",
                     "api/recordings/file?name=../outside.bdf"):
            self.assertEqual(self.status_of("GET", path), 404, path)
        self.assertEqual(self.rig.try_post("recordings/delete", {"name": "../outside.bdf"})[0], 404)
        self.assertEqual(self.status_of("POST", "api/board/import?name=../a.obf", "{}", FILE), 400)

    def test_the_page_may_load_only_its_own_files(self):
        with self.rig.open("GET", "") as response:
            policy = response.headers["Content-Security-Policy"]
        self.assertIn("default-src 'none'; script-src 'self'; style-src 'self';", policy)
        self.assertIn("frame-ancestors 'none'", policy)

    def test_renewing_the_secret_ends_the_old_link_and_its_streams(self):
        old, events = self.rig.link, self.rig.events("view")
        next(events)
        self.rig.link = self.rig.cli("panel", "--renew", "--address", self.rig.address).strip()
        self.assertEqual(self.status_of("GET", urlsplit(old).path), 403)
        self.assertEqual(self.status_of("GET", ""), 200)
        wait_for(lambda: next(events, None) is None, "the old stream to end")
        self.assertEqual((self.rig.folder / "panel/secret").stat().st_mode & 0o007, 0)


class Survival(RigTest):
    def test_a_press_gets_through_while_browsers_stall(self):
        path = urlsplit(self.rig.link).path
        for text in (f"GET {path}api/traces?seconds=1&hum=0&filter=wide HTTP/1.1\r\n"
                     "Host: localhost\r\n\r\n", "GET /"):
            stalled = socket.create_connection(self.rig.listener.getsockname())
            self.addCleanup(stalled.close)
            stalled.sendall(text.encode())
        self.rig.hold_until({1: 10}, lambda: self.rig.get("status")["controls"][0]["on"])

    def test_stopping_the_panel_finishes_the_recording(self):
        link = self.rig.link
        self.rig.post("recorder/start")
        self.assertEqual(self.rig.try_post("recorder/start")[0], 409)
        name = self.rig.get("recorder")["name"]
        self.assertEqual(self.rig.try_post("recordings/delete", {"name": name})[0], 409)
        wait_for(lambda: self.rig.get("recorder")["seconds"] >= 1, "a second of recording")
        self.rig.post("recorder/mark", text="last words")
        self.assertEqual(end(self.rig.panel), 0)
        self.assertIn("last words", self.rig.cli("info", "--json",
                                                 self.rig.folder / "panel/recordings" / name))
        self.rig.start_panel()
        self.assertEqual(self.rig.link, link)

    def test_stopping_an_exercise_or_the_panel_gives_the_presses_back(self):
        def restart():
            end(self.rig.panel)
            self.rig.start_panel()

        for stop in (lambda: self.rig.post("setup/stop"), restart):
            self.rig.post("setup/start", exercise="practice", input=1)
            wait_for(lambda: self.rig.get("status")["muted"], "the exercise to mute presses")
            stop()
            self.assertFalse(self.rig.get("status")["muted"])
        self.assertEqual(self.rig.try_post("setup/keep")[0], 409)

    def test_a_second_socket_is_served_too(self):
        with socket.create_server(("127.0.0.1", 0)) as second:
            end(self.rig.panel)
            self.rig.start_panel(second)
            for path, expected in ((urlsplit(self.rig.link).path + "api/status", 200), ("/", 403)):
                connection = http.client.HTTPConnection(*second.getsockname())
                self.addCleanup(connection.close)
                connection.request("GET", path)
                self.assertEqual(connection.getresponse().status, expected)
        self.assertEqual(self.rig.request("GET", "api/status")[0], 200)
        self.assertEqual(end(self.rig.panel), 0)
        self.rig.start_panel()

    def test_a_damaged_recording_is_listed_and_explained(self):
        (self.rig.folder / "panel/recordings").mkdir(exist_ok=True)
        (self.rig.folder / "panel/recordings/torn.bdf").write_bytes(b"\xffBIOSEMI")
        self.assertIn({"name": "torn.bdf", "bytes": 8}, self.rig.get("recordings")["files"])
        status, said = self.rig.request("GET", "api/recordings/page?name=torn.bdf&start=0")
        self.assertEqual(status, 400)
        self.assertIn("torn.bdf", said.decode())
        self.rig.post("recordings/delete", name="torn.bdf")
