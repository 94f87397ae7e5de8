"""Submits a problem with its files to the HTTP API and follows it to the end.

    export PSO_TOKEN=...    # the same for the server and for this script
    pso serve &
    python3 submit.py http://127.0.0.1:8080 problem.toml can.py
"""
import base64
import http.client
import json
import os
import sys
import time
import urllib.error
import urllib.parse
import urllib.request
from pathlib import Path


def call(url, body=None, headers=None):
    request = urllib.request.Request(
        url,
        data=None if body is None else json.dumps(body).encode(),
        headers={"Authorization": f"Bearer {os.environ['PSO_TOKEN']}", "Content-Type": "application/json", **(headers or {})},
    )
    try:
        return urllib.request.urlopen(request, timeout=60)
    except urllib.error.HTTPError as refusal:
        if refusal.code >= 500 and body is None:
            raise  # The database may come back, and asking again does no harm.
        sys.exit(f"{refusal.code}: {json.load(refusal)['detail']}")


def submit(server, problem, files):
    shipped = [
        {
            "path": Path(os.path.relpath(file, problem.parent)).as_posix(),
            "base64": base64.b64encode(file.read_bytes()).decode(),
            "executable": os.access(file, os.X_OK),
        }
        for file in files
    ]
    with call(f"{server}/api/runs", {"problem": problem.read_text(encoding="utf-8-sig"), "files": shipped}) as response:
        return json.load(response)["run"]


def events(url):
    """Yields (kind, data). After a broken connection it goes on from the last event, so none is lost or repeated."""
    last_id = "0"
    while True:
        try:
            with call(url, headers={"Last-Event-ID": last_id}) as stream:
                fields = {}
                for line in stream:
                    if line.strip():
                        name, _, value = line.decode().partition(":")
                        fields[name] = value.strip()
                    else:
                        last_id = fields.get("id", last_id)
                        yield fields["event"], json.loads(fields["data"])
                        fields = {}
        except (OSError, http.client.HTTPException) as error:
            print(f"reconnecting: {error}", file=sys.stderr)
        time.sleep(1)


def main(server, problem, *files):
    server = server.rstrip("/")
    run = urllib.parse.quote(submit(server, Path(problem), [Path(file) for file in files]))
    print(f"watch it at {server}/runs/{run}", file=sys.stderr)
    for kind, data in events(f"{server}/api/runs/{run}/events"):
        if kind == "status" and data["best"]:
            print(f"{data['evaluations']} evaluations, best {data['best']['value']:.6g}", file=sys.stderr)
        elif kind == "end":
            print(json.dumps(data, indent=2))
            return 0 if data["status"] == "finished" else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 and "PSO_TOKEN" in os.environ else __doc__)
