import io

import pytest
import soundfile
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.webapp.people import submit
from tests.webapp.recordings.phrase import phrase


@pytest.fixture
def upload(api):
    """Send a file, or else the phrase as WAV."""

    def send(content=None, name="lesson.wav", client=api, **fields):
        if content is None:
            audio = phrase()
            soundfile.write(file := io.BytesIO(), audio.samples, audio.sample_rate, format="WAV")
            content = file.getvalue()
        return submit(client, "/api/recordings/", file=SimpleUploadedFile(name, content), **fields)

    return send


@pytest.fixture
def url(api, upload, run_jobs):
    """The address in the API of a guest's recording of the phrase, analysed, with Sa at 200 Hz."""
    address = f"/api/recordings/{upload().json()['id']}/"
    run_jobs()
    assert api.patch(address, {"tonic_hz": 200}).status_code == 200
    return address


@pytest.fixture
def finish(api, run_jobs):
    def job(address, client=api, **asked):
        started = client.post(address, asked)
        assert started.status_code in (200, 202), started.json()
        run_jobs()
        return client.get(started.json()["url"]).json()

    return job
