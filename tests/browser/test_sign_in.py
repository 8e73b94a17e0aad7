"""Sign-in against a real OpenID Connect provider on loopback."""

import json
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.support.app_server import Server, free_port, wait_for
from ui.frame import access

SECRETS = """
[auth]
redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
cookie_secret = "only-for-this-test-0123456789abcdef0123456789"
client_id = "test"
client_secret = "test"
server_metadata_url = "{provider}/.well-known/openid-configuration"

[access]
allowed = ["buyers.test"]
"""
USERS = ("one@buyers.test", "two@buyers.test", "outsider@elsewhere.test")


@pytest.fixture(scope="module")
def provider():
    port = free_port()
    users = [f"--user-claims={json.dumps({'sub': user, 'email': user})}" for user in USERS]
    command = [sys.executable, "-m", "oidc_provider_mock", "--host", "127.0.0.1", "--port", str(port), *users]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            assert wait_for(f"http://127.0.0.1:{port}/.well-known/openid-configuration", process)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def server_with(secrets, home, **fields):
    port = free_port()
    (home / "secrets.toml").write_text(secrets.format(port=port, **fields))
    return Server(home, flags=["--secrets.files", str(home / "secrets.toml")], port=port)


def signed_in(visitor, user):
    visitor.page.get_by_role("button", name="Sign in").click()
    visitor.page.get_by_role("button", name=user).click()
    return visitor


def assert_shows_nothing(visitor, message="Sign in to use Second Source"):
    visitor.sees(message)
    visitor.settle()
    assert not any(
        word in visitor.page.content() for word in ("FP1", "Case study", 'stDataFrame"', "What matters most")
    )


def test_a_cold_deep_link_an_allowed_user_a_colleague_and_a_refused_one(visit, provider, tmp_path):
    with server_with(SECRETS, tmp_path, provider=provider) as server:
        buyer = visit(f"{server.url}/data")
        assert_shows_nothing(buyer)
        for title in ("Rules", "Risk", "Explore", "Compare", "Plan"):
            buyer.go(title)
            assert_shows_nothing(buyer)
        signed_in(buyer, USERS[0]).expects_primaries("S01", "S06", "S10")
        buyer.type("Cost target", "20")
        link = buyer.link()

        outsider = visit(link)
        assert_shows_nothing(signed_in(outsider, USERS[2]), "outsider@elsewhere.test is not allowed here")
        outsider.page.goto(link)
        assert_shows_nothing(outsider, "is not allowed here")

        colleague = signed_in(visit(link), USERS[1])
        colleague.expects_primaries("S02", "S06", "S10")  # the link has outlived the trip to the provider
        for visitor, listed in ((colleague, 0), (buyer, 1)):
            visitor.page.goto(server.url)
            visitor.expects_primaries("S01", "S06", "S10")
            visitor.click("Workspace")
            visitor.sees("Signed in as")
            expect(visitor.page.get_by_text("Open a recent workspace")).to_have_count(listed)


def test_secrets_that_cannot_be_read_let_nobody_in(visit, tmp_path):
    with server_with("[auth\nbroken", tmp_path) as server:
        assert_shows_nothing(visit(f"{server.url}/data"), "nobody can come in")


@pytest.mark.parametrize(
    ("user", "allowed"),
    [
        ({"email": "One@Buyers.test"}, True),
        ({"email": "guest@partner.test", "email_verified": True}, True),
        ({"email": "other@partner.test"}, False),
        ({"email": "one@notbuyers.test"}, False),
        ({"email": "one@buyers.test.elsewhere.test"}, False),
        ({"email": "one@buyers.test", "email_verified": False}, False),
        ({"email": "buyers.test"}, False),
        ({}, False),
    ],
)
def test_the_list_of_allowed_addresses_and_domains(user, allowed):
    assert access.is_allowed(user, ["@buyers.test", "guest@partner.test"]) is allowed


@pytest.mark.parametrize(
    ("address", "sign_in", "warns"),
    [("127.0.0.1", False, False), ("0.0.0.0", False, True), (None, False, True), ("0.0.0.0", True, False)],
)
def test_listening_beyond_loopback_without_sign_in_warns(address, sign_in, warns, monkeypatch, capsys):
    monkeypatch.setattr(access.st, "get_option", {"server.address": address}.get)
    monkeypatch.setattr(access, "sign_in_required", lambda: sign_in)
    access.warn_if_exposed.__wrapped__()
    assert ("without sign-in" in capsys.readouterr().err) is warns
