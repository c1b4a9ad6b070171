from webapp.jobs import waiting


def test_a_request_that_waits_gets_the_finished_job(api, run_jobs, monkeypatch):
    address = api.post("/api/drones/", {}).json()["url"]
    monkeypatch.setattr(waiting.time, "sleep", lambda seconds: run_jobs())
    assert api.get(address).json()["state"] == "queued"
    job = api.get(address, {"wait": "true"}).json()
    assert (job["state"], list(job["files"])) == ("done", ["tambura.flac"])
