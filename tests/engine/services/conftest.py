import json
import ssl
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import pytest
import trustme
import truststore


class Handler(BaseHTTPRequestHandler):
    """Gives the server's `replies` in turn, and the last one from then on."""

    def do_GET(self):
        server = self.server
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        address = urlsplit(self.path)
        fields = dict(parse_qsl(form or address.query))
        server.seen.append(
            SimpleNamespace(path=address.path, fields=fields, headers=self.headers, at=time.monotonic())
        )
        reply = server.replies[min(len(server.seen), len(server.replies)) - 1]
        if reply == "silence":
            self.rfile.read(1)  # returns when the client hangs up
            server.hung_up.set()
            return
        body = reply.get("bytes", json.dumps(reply.get("json")).encode())
        self.send_response(reply.get("status", 200))
        for name, value in {"Content-Length": len(body), **reply.get("headers", {})}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET  # noqa: N815

    def log_message(self, *_):
        pass


@pytest.fixture
def server(isolated, monkeypatch):
    """A loopback server that stands in for Overpass and Nominatim."""
    yield from serving(monkeypatch)


@pytest.fixture
def inspected_server(isolated, monkeypatch, tmp_path):
    """The same behind TLS, signed by an authority that nobody knows yet, as a city's firewall is."""
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    yield from serving(monkeypatch, context)


def serving(monkeypatch, tls=None):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.seen, server.replies, server.hung_up = [], [], threading.Event()
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        url = f"{'https' if tls else 'http'}://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("COLETA_OVERPASS_URL", f"{url}/api/interpreter")
        monkeypatch.setenv("COLETA_NOMINATIM_URL", url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.delenv("COLETA_OFFLINE")
        yield server
        server.shutdown()
    truststore.extract_from_ssl()
