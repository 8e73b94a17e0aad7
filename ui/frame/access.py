"""Who may come in, and whose workspaces a visitor may see listed."""

import ipaddress
import os
import re
import sys
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from ui import show

WORKSPACE_ID = re.compile("[0-9a-f]{32}")
_COOKIE = "secondsource_link"


def _secrets() -> Mapping[str, Any] | None:
    """None where a secrets file exists but cannot be read, which must not switch sign-in off."""
    try:
        return st.secrets.to_dict()
    except (StreamlitSecretNotFoundError, OSError, ValueError):
        return None if any(Path(path).exists() for path in st.get_option("secrets.files")) else {}


def sign_in_required() -> bool:
    secrets = _secrets()
    return secrets is None or "auth" in secrets or "access" in secrets


def is_allowed(user: Mapping[str, Any], allowed: Iterable[str]) -> bool:
    """Entries are addresses, or domains with or without an @. A domain does not cover its subdomains."""
    email = str(user.get("email") or "").lower()
    if "@" not in email or str(user.get("email_verified", True)).lower() != "true":
        return False
    return any(entry.strip().lower().removeprefix("@") in (email, email.rpartition("@")[2]) for entry in allowed)


def admit() -> bool:
    """Shows the way in, or the refusal, and says whether the page may be drawn."""
    if not sign_in_required():
        return True
    secrets = _secrets() or {}
    allowed = secrets.get("access", {}).get("allowed")
    if "auth" not in secrets or not allowed or not isinstance(allowed, list):
        show.note(
            "error",
            "Sign-in is only partly set up, so nobody can come in. Its administrator should check "
            "that secrets.toml can be read, and has both [auth] and a list “allowed” under [access].",
        )
        return False
    if not st.user.get("is_logged_in"):
        # Streamlit returns from the provider to the front page, so the link waits in a cookie.
        if WORKSPACE_ID.fullmatch(link := st.query_params.get("w", "")):
            _set_cookie(link, 600)
        show.headline("Sign in to use Second Source.")
        st.button("Sign in", type="primary", on_click=st.login)
        return False
    if not is_allowed(st.user.to_dict(), map(str, allowed)):
        show.note(
            "error", f"{st.user.get('email') or 'This account'} is not allowed here. Ask the administrator to add you."
        )
        st.button("Sign out", on_click=st.logout)
        return False
    return True


def link_from_before_sign_in() -> str | None:
    link = st.context.cookies.get(_COOKIE) if sign_in_required() else None
    if link:
        _set_cookie("", 0)
    return link


def _set_cookie(value: str, seconds: int) -> None:
    script = f'<script>document.cookie = "{_COOKIE}={value}; max-age={seconds}; path=/; SameSite=Lax"</script>'
    st.html(script, unsafe_allow_javascript=True)


def user() -> str:
    return str(st.user.get("email") or "").lower() if sign_in_required() else ""


def _is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def on_own_machine() -> bool:
    """A server behind a proxy listens on loopback too, so the request itself must also look local."""
    headers = {name.lower(): value for name, value in st.context.headers.items()}
    proxied = any(name.startswith("x-forwarded") or name in ("forwarded", "x-real-ip", "via") for name in headers)
    hosts = (
        st.get_option("server.address"),
        urlsplit(f"//{headers.get('host', '')}").hostname,
        urlsplit(headers.get("origin", "")).hostname,
    )
    return not (sign_in_required() or proxied or os.environ.get("SECONDSOURCE_SHARED")) and all(
        map(_is_loopback, hosts)
    )


@cache
def warn_if_exposed() -> None:
    address = st.get_option("server.address")
    if not _is_loopback(address) and not sign_in_required():
        print(
            f"warning: Second Source is listening on {address or 'every interface'} without sign-in. Anyone who can "
            "reach it can use it, and anyone with a workspace's link can read its prices. See docs/deployment.md.",
            file=sys.stderr,
            flush=True,
        )
