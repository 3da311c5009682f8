"""Serves moto's S3 on a free port of the given address, with one bucket of the given name, and prints the port."""

import io
import logging
import sys
import threading

from moto.moto_server.werkzeug_app import create_backend_app
from werkzeug.serving import make_server
from werkzeug.wsgi import get_input_stream

s3 = create_backend_app("s3")
s3.test_client().put(f"/{sys.argv[2]}")
lock = threading.Lock()


def one_at_a_time(environ, start_response):
    # moto checks If-None-Match and then writes, so only a lock makes the pair atomic, as it is on S3.
    # The body is read first, so that a frozen client cannot keep the lock.
    environ["wsgi.input"] = io.BytesIO(get_input_stream(environ).read())
    with lock:
        return s3(environ, start_response)


logging.getLogger("werkzeug").setLevel(logging.ERROR)
server = make_server(sys.argv[1], 0, one_at_a_time, threaded=True)
print(server.port, flush=True)
server.serve_forever()
