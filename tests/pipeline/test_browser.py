"""The report and the MLflow UI in headless Chromium, and a model served over HTTP."""

import json
import os
import re
import signal
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.pipeline
LOCAL = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def serving(project, *command):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    variables = project.environment | {
        "MLFLOW_TRACKING_URI": "sqlite:///mlflow.db",
        "MLFLOW_DISABLE_TELEMETRY": "true",
        "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",
    }
    command = ["mlflow", *command, "--host", "127.0.0.1", "--port", str(port), "--workers", "1"]
    server = subprocess.Popen(command, cwd=project.folder, env=variables, start_new_session=True)
    try:
        for _ in range(600):
            assert server.poll() is None
            try:
                LOCAL.open(f"http://127.0.0.1:{port}/health", timeout=5)
                break
            except OSError:
                time.sleep(0.3)
        yield f"http://127.0.0.1:{port}"
    finally:
        os.killpg(server.pid, signal.SIGKILL)
        server.wait()


def test_the_report_works_offline_sorts_names_its_points_and_fits_a_phone(cloned, page):
    errors = []
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", errors.append)
    page.goto((cloned.folder / "reports/index.html").as_uri())
    assert page.locator("h2").first.inner_text() == "Answers"

    table = page.locator("#answers table").first
    for descending in (False, True):
        table.get_by_role("button", name="COV").click()
        found = [float(text.split()[0]) for text in table.locator("td:nth-child(5)").all_inner_texts()]
        assert found == sorted(found, reverse=descending)

    image = page.locator("#fe img").first
    x, y, name = next(point for point in json.loads(image.get_attribute("data-points")) if "B09" in point[2])
    box = image.bounding_box()
    image.hover(position={"x": x * box["width"], "y": y * box["height"]})
    assert name in page.locator("#tip").inner_text()

    page.set_viewport_size({"width": 360, "height": 700})
    page.evaluate("document.querySelectorAll('details').forEach(part => part.open = true)")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    for cell in page.locator("#answers td").all():
        box = cell.bounding_box()
        assert box["x"] + box["width"] <= 360, cell.inner_text()
    assert (errors, page.outside) == ([], [])
    assert all(path.with_suffix(".svg").exists() for path in cloned.folder.glob("reports/**/*.png"))


def test_a_moved_study_is_repaired_and_its_runs_and_shap_figures_open_in_mlflow(moved, page):
    with serving(moved, "ui", "--backend-store-uri", "sqlite:///mlflow.db") as address:
        page.set_default_timeout(90_000)
        page.goto(address)
        page.get_by_text("Model training", exact=True).first.click()
        page.get_by_role("link", name="Experiments", exact=True).click()
        page.get_by_role("link", name="prestressed", exact=True).click()
        page.wait_for_url(re.compile(r"/experiments/\d+/runs"))
        runs = page.url.partition("?")[0]
        page.goto(
            f"{runs}?searchFilter=metrics.unseen_cov > 0&orderByKey=metrics.`unseen_cov`&orderByAsc=true"
        )
        names = page.locator(".ag-row a[href*='/runs/']")
        expect(names.filter(has_text="xgboost")).to_be_visible(timeout=90_000)
        assert {"fhwa", "xgboost"} <= set(names.all_inner_texts())
        run = names.filter(has_text="xgboost").get_attribute("href").rpartition("/")[2]
        page.goto(f"{runs}/{run}/artifacts/shap/V_kN_beeswarm.png")
        page.wait_for_function(
            "[...document.images].some(image => image.src.startsWith('blob:') && image.naturalWidth > 300)"
        )


def test_a_served_model_answers_as_its_card_says(moved):
    example = json.loads((moved.folder / "models/hybrid/card.json").read_text())["example"]
    with serving(moved, "models", "serve", "-m", "models:/hybrid@best", "--env-manager", "local") as address:
        body = json.dumps({"dataframe_records": [example["input"]]}).encode()
        request = urllib.request.Request(f"{address}/invocations", body, {"Content-Type": "application/json"})
        (answer,) = json.load(LOCAL.open(request))["predictions"]
    assert list(answer.values()) == pytest.approx(example["output"], rel=1e-9)
