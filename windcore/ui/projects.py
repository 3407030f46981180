"""Creating, switching, sharing and deleting projects."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from windcore.project.archive import EXTENSION, open_archive, to_archive
from windcore.project.model import SAMPLE_ID, Project
from windcore.project.store import Listing
from windcore.ui import controls, session, show, sign_in


def amend(**changes: Any) -> None:
    """Change the project's own fields, and save."""
    session.change(lambda project: replace(project, **changes))


def _then_show(action: Callable[[Project], Project], page: str | None = None) -> None:
    if session.attempt(action) and page:
        st.switch_page(f"pages/{page}.py", query_params=session.link())
    st.rerun()


def _title(listing: Listing) -> str:
    return f"{listing.name} · {listing.saved:%d %b %Y %H:%M} UTC" + " · shared" * listing.shared


@st.dialog("Projects", width="medium", on_dismiss="rerun")
def dialog() -> None:
    """This project, then the others."""
    with show.guarded():
        _this_project(session.project())
        st.divider()
        _other_projects(session.project())
    if sign_in.enabled():
        name = st.user.get("email") or st.user.get("name") or st.user["sub"]
        if st.button(f"Sign out {show.text(name)}", icon=":material/logout:", type="tertiary"):
            st.logout()
    else:
        st.caption(
            "Changes are saved as you go. Everyone who can reach this server sees all its projects."
        )
    if session.state().problems:
        st.rerun()


def _this_project(project: Project) -> None:
    store = session.store()
    own = project.id != SAMPLE_ID and store.owns(project.owner)

    def delete(current: Project) -> Project:
        store.delete(current.id)
        return store.load(SAMPLE_ID)

    controls.linked(
        st.text_input,
        "Name",
        "project name",
        project.name,
        lambda name: amend(name=name.strip() or project.name),
        max_chars=80,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        show.download("Download", partial(to_archive, project), project.name, EXTENSION)
        if st.button("Duplicate", icon=":material/content_copy:"):
            _then_show(lambda current: store.duplicate(current, f"Copy of {current.name}"[:80]))
        if st.button(
            "Delete",
            icon=":material/delete:",
            disabled=not own,
            help="It can be restored from here.",
        ):
            _then_show(delete)
        if sign_in.enabled() and own and project.owner:
            controls.linked(
                st.toggle,
                "Share with the team",
                "shared",
                project.shared,
                lambda on: amend(shared=on),
            )


def _other_projects(project: Project) -> None:
    store = session.store()
    others = {SAMPLE_ID: "Sample project"} | {one.id: _title(one) for one in store.listings()}
    others.pop(project.id, None)
    if wanted := st.selectbox(
        "Switch to", list(others), None, others.__getitem__, placeholder="Choose a project"
    ):
        _then_show(lambda _: store.load(wanted))
    if st.button("New project", icon=":material/add:", type="primary"):
        _then_show(lambda _: store.save(Project()), "data")
    if file := st.file_uploader(f"Open a .{EXTENSION} file"):
        with st.spinner("Opening"):
            opened = open_archive(file.getvalue(), file.name, store)
        _then_show(lambda _: opened, "overview")
    if deleted := {one.id: _title(one) for one in store.listings("trash")}:
        gone = st.selectbox(
            "Restore a deleted project",
            list(deleted),
            None,
            deleted.__getitem__,
            placeholder="Choose a project",
        )
        if gone:
            _then_show(lambda _: store.restore(gone))
