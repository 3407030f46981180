"""Sign-in by OpenID Connect, where Streamlit's secrets have an `[auth]` section."""

import streamlit as st

# Streamlit returns from the provider to the home page, so the browser remembers the link it had.
_REMEMBER = "<script>sessionStorage.setItem('windcore-link', location.href)</script>"
_RETURN = """<script>{
    const link = sessionStorage.getItem('windcore-link');
    sessionStorage.removeItem('windcore-link');
    if (link && link !== location.href) location.replace(link);
}</script>"""


def enabled() -> bool:
    """Whether the server asks visitors to sign in. Secrets that cannot be parsed raise an error."""
    return st.secrets.load_if_toml_exists() and "auth" in st.secrets


def user() -> str | None:
    """The visitor's lasting identity; None on a server without sign-in."""
    if not enabled():
        return None
    if not st.user.get("is_logged_in"):
        st.stop()
    return f"{st.user['iss']} {st.user['sub']}"


def require() -> None:
    """Go on only for a visitor who may; show anyone else the way in."""
    if not enabled():
        return
    if st.user.get("is_logged_in"):
        st.sidebar.html(_RETURN, unsafe_allow_javascript=True)
        return
    st.title("Sign in", anchor=False)
    st.markdown("Projects on this server are private to their owners until shared.")
    st.button("Sign in", type="primary", on_click=st.login, icon=":material/login:")
    st.html(_REMEMBER, unsafe_allow_javascript=True)
    st.stop()
