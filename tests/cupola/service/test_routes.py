"""The API, as a client sees it."""

import json
from urllib.error import HTTPError

import jsonschema_rs
import pytest
import schemathesis
import tomli_w
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

import cupola


def conforms(server, model, data):
    components = server.client.get("/openapi.json").json()["components"]
    jsonschema_rs.validate({"$ref": f"#/components/schemas/{model}", "components": components}, data)
    return True


def test_analyse_answers_with_the_hand_calculation(server, hemisphere):
    for body in ({"json": hemisphere}, {"json": {"problem": hemisphere}}, {"content": tomli_w.dumps(hemisphere)}):
        result = server.client.post("/v1/analyse", **body).json()
        forces = result["forces"]["dead"]
        assert (forces["N_phi"][-1], forces["N_theta"][-1]) == pytest.approx((-30, 30))
    assert conforms(server, "DesignResult", result)


def test_analyse_takes_a_truss(server, tripod):
    result = server.client.post("/v1/analyse", json=tripod).json()
    assert result["forces"]["top"]["axial"] == pytest.approx([-50] * 3)
    assert conforms(server, "DesignResult", result)


def test_a_job_from_submission_to_deletion(server, small_dome):
    key = server.submit("run", small_dome, exports=["csv"])
    job = server.ended(key)
    assert (job["status"], job["verdict"], job["exit_status"], job["progress"]["fraction"]) == (
        "done",
        "confirmed",
        0,
        1,
    )
    assert job["result"]["design"] == cupola.optimise(small_dome).to_dict()["design"]
    assert conforms(server, "JobWithResult", job)
    assert key in [entry["id"] for entry in server.client.get("/v1/jobs?status=done").json()["jobs"]]
    report = server.client.get(f"/v1/jobs/{key}/report")
    assert "Verdict: confirmed" in report.text and "sandbox" in report.headers["content-security-policy"]
    assert {"checks.csv", "forces.vtu"} < set(job["files"])
    assert server.client.get(f"/v1/jobs/{key}/files/result.json").json() == job["result"]
    for name in (".progress", ".cupola-files", "..%2F..%2Fjobs.sqlite"):
        assert server.client.get(f"/v1/jobs/{key}/files/{name}").status_code == 404
    assert server.client.post(f"/v1/jobs/{key}/cancel").json()["status"] == "done"
    assert server.client.delete(f"/v1/jobs/{key}").status_code == 204
    assert server.client.get(f"/v1/jobs/{key}").status_code == 404


def test_sweep_and_verify_jobs(server, hemisphere):
    key = server.submit("sweep", hemisphere | {"sweep": {"command": "analyse"}}, vary={"thickness": [0.1, 0.2]})
    job = server.ended(key)
    assert [point["inputs"]["structure.thickness"] for point in job["result"]["points"]] == [0.1, 0.2]
    assert conforms(server, "JobWithResult", job)
    job = server.ended(server.submit("verify", cases=["girkmann"]))
    assert job["result"]["passed"] and conforms(server, "JobWithResult", job)


def test_bad_input_gets_the_message_of_the_command_line(server, command, hemisphere, tmp_path):
    hemisphere["structure"]["thickness"] = 100
    (tmp_path / "a.json").write_text(json.dumps(hemisphere))
    printed = command("analyse", "a.json").stderr.removeprefix("a.json: ").strip()
    assert 'Did you mean "100 mm"' in printed
    for path, body in (("analyse", hemisphere), ("jobs", {"command": "run", "problem": hemisphere})):
        response = server.client.post(f"/v1/{path}", json=body)
        assert (response.status_code, response.json()) == (422, {"error": printed})


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        ({"command": "rnu"}, 'Did you mean "run"'),
        ({"problem": None}, "problem is missing"),
        ({"method": "exhaustiv"}, 'Did you mean "exhaustive"'),
        ({"exports": ["docx"]}, "export cannot be"),
        ({"seed": -1}, "seed cannot be -1"),
        ({"vary": {"rise": [1]}}, "vary does not apply"),
        ({"command": "sweep", "vary": {"rize": [1]}}, 'Did you mean "rise"'),
        ({"command": "sweep", "vary": {"rise": "1:9:0.001"}}, "limit of 2,000 points"),
        ({"command": "verify", "problem": None, "cases": ["none-such"]}, "no verification case"),
    ],
)
def test_a_wrong_job_is_refused_before_it_is_queued(server, hemisphere, extra, words):
    response = server.client.post("/v1/jobs", json={"command": "run", "problem": hemisphere} | extra)
    assert response.status_code == 422 and words in response.json()["error"]


@pytest.mark.parametrize(
    "body",
    [b"", b"[1]", b"{", b"\xff\xfe\x00", b'{"\\ud800": 1}', b'{"a":' * 5000, b'{"command": NaN}', b"a = 1979-05-27"],
)
def test_a_malformed_body_gets_422(server, body):
    for path in ("/v1/analyse", "/v1/jobs", "/page/preview", "/page/write", "/page/upload"):
        assert server.client.post(path, content=body).status_code == 422


def test_a_wrong_method_is_told_the_right_ones(server):
    answers = [server.client.put(path) for path in ("/v1/jobs", "/v1/jobs/1")]
    assert [(one.status_code, one.headers["allow"]) for one in answers] == [(405, "GET, POST"), (405, "DELETE, GET")]


def test_limits_are_stated_and_kept(server, hemisphere):
    limits = server.client.get("/v1/health").json()["limits"]
    padding = b" " * (limits["body_bytes"] + 1)
    assert server.client.post("/v1/analyse", content=padding).status_code == 413
    assert server.client.post("/v1/analyse", content=iter([padding])).status_code == 413
    large = hemisphere | {"structure": {"type": "lattice", "pattern": "kiewitt", "span": 90, "rise": 15, "rings": 100}}
    assert f"limit is {limits['members']:,}" in server.client.post("/v1/analyse", json=large).json()["error"]
    assert "Send a job" in server.client.post("/v1/analyse", json={"problem": hemisphere, "method": "fe"}).text


@pytest.mark.parametrize("key", ["nodes", "members", "supports", "geometry", "sections", "catalogue"])
def test_a_request_cannot_name_a_file(server, tripod, tmp_path, key):
    """A file that is there and one that is not get the same answer, so neither has been looked for."""
    path = tmp_path / "table.csv"
    requests = [
        {"command": "optimise", "problem": tripod | {"structure": tripod["structure"] | {key: str(path)}}},
        {"command": "sweep", "problem": tripod, "vary": {key: [str(path)]}},
    ]
    absent = [server.client.post("/v1/jobs", json=request) for request in requests]
    path.write_text("joint,x,y,z\n1,0,0,0\n")
    present = [server.client.post("/v1/jobs", json=request) for request in requests]
    assert [response.status_code for response in absent + present] == [422] * 4
    assert [response.text for response in absent] == [response.text for response in present]


def test_every_example_fits_the_published_schema(server):
    validator = jsonschema_rs.validator_for(server.client.get("/v1/schema").json())
    for example in server.client.get("/v1/examples").json():
        problem = server.client.get(f"/v1/examples/{example['name']}").json()
        validator.validate(problem)
        text = server.client.post("/page/write", json={"problem": problem}).json()["text"]
        assert server.client.post("/page/read", content=text).json() == problem
    assert not validator.is_valid(problem | {"nmae": "x"})


def test_schemathesis_finds_no_fault(server):
    schema = schemathesis.openapi.from_dict(server.client.get("/openapi.json").json())
    wanted = [not_a_server_error, checks.status_code_conformance, checks.response_schema_conformance]
    operations = [entry.ok() for entry in schema.get_all_operations()]
    assert len(operations) == 12
    for operation in operations:

        @settings(max_examples=12, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(case=operation.as_strategy())
        def call(case):
            response = case.call_and_validate(base_url=server.url, checks=wanted, timeout=240)
            if response.status_code == 202:
                server.client.delete(f"/v1/jobs/{response.json()['id']}")

        call()


def test_the_manuals_client(server, request):
    page = (request.config.rootpath / "docs/service.md").read_text(encoding="utf-8")
    exec(page.partition("```python\n")[2].partition("```")[0], names := {})
    assert names["design"](server.url, "truss") == cupola.optimise(cupola.example("truss")).to_dict()["design"]
    with pytest.raises(HTTPError, match="413"):
        names["ask"](f"{server.url}/v1/jobs", {"padding": "x" * 40_000_000})
