"""Widgets whose value lives in the project, so that it is saved and holds on every page."""

from collections.abc import Callable, Collection, Mapping
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from windcore import memory
from windcore.ui import session


def linked(
    widget: Callable[..., Any],
    label: str,
    key: str,
    value: Any,
    save: Callable[[Any], object],
    **options: Any,
) -> Any:
    """A widget that shows `value`, and calls `save` when the user changes it."""
    # Set at every run: a widget that is drawn anew, as on another page, shows only what is set.
    st.session_state[key] = value
    widget(label, key=key, on_change=lambda: save(st.session_state[key]), **options)
    return value


def bounds(path: str, scale: float = 1) -> dict[str, Any]:
    """A setting's bounds, as the `min_value` and `max_value` of a widget.

    Args:
        path: The setting's dotted path.
        scale: What the widget multiplies the setting by, such as 100 to show a percentage.
    """
    group_path, _, name = path.rpartition(".")
    group = type(session.project().setting(group_path))
    number = int if isinstance(group.model_fields[name].default, int) else float
    named = zip(("min_value", "max_value"), group.bounds(name), strict=True)
    return {key: number(scale * bound) for key, bound in named if bound is not None}


def setting(
    widget: Callable[..., Any],
    label: str,
    path: str,
    *,
    choose: Callable[[Mapping[str, Any]], None] = session.choose,
    **options: Any,
) -> Any:
    """A widget for the setting at a dotted path. A number's box takes the setting's own bounds.

    Args:
        widget: One of Streamlit's, such as `st.slider`.
        label: Its label.
        path: Of the setting, such as "energy.hub_height_m".
        choose: Saves a change. With `live.choose`, only the page's answer is drawn again.
        options: For the widget.
    """
    value = session.project().setting(path)
    if widget == st.number_input:
        options = bounds(path) | options
    return linked(widget, label, path, value, lambda new: choose({path: new}), **options)


def choice(
    label: str,
    path: str,
    labels: Mapping[Any, str],
    widget: Callable[..., Any] | None = None,
    **options: Any,
) -> Any:
    """A choice among plain labels for the setting at a dotted path."""
    value = session.project().setting(path)
    return pick(
        label, path, value, labels, lambda new: session.choose({path: new}), widget, **options
    )


def pick(
    label: str,
    key: str,
    value: Any,
    labels: Mapping[Any, str],
    save: Callable[[Any], object],
    widget: Callable[..., Any] | None = None,
    **options: Any,
) -> Any:
    """A choice among plain labels, by default in a drop-down. None may be one of the values."""
    values = {text: option for option, text in labels.items()}
    shown = labels.get(value, next(iter(values)))
    widget = widget or st.selectbox
    linked(
        widget, label, key, shown, lambda text: save(values[text]), options=list(values), **options
    )
    return values[shown]


def buttons(label: str, **options: Any) -> Any:
    """A row of buttons of which exactly one is pressed, for `choice` and `pick`."""
    return st.segmented_control(label, required=True, **options)


def local_choice(label: str, labels: Mapping[Any, str]) -> Any:
    """A row of buttons for what a page shows. It starts at the first, and is not saved."""
    values = {text: option for option, text in labels.items()}
    options = list(values)
    return values[buttons(label, options=options, default=options[0], label_visibility="collapsed")]


def period(label: str, path: str, first: date, last: date, **options: Any) -> None:
    """First and last day for a setting in which None means the whole record."""
    start, end = session.project().setting(path) or (first, last)
    start, end = (min(max(day, first), last) for day in (start, end))

    def save(days: tuple[date, date]) -> None:
        session.choose({path: None if days == (first, last) else tuple(sorted(days))})

    limits = {"min_value": first, "max_value": last, "format": "YYYY-MM-DD", **options}
    with st.container(horizontal=True, wrap=False):
        linked(
            st.date_input,
            f"{label} from",
            f"{path}.from",
            start,
            lambda day: save((day or first, end)),
            **limits,
        )
        linked(
            st.date_input, "to", f"{path}.to", end, lambda day: save((start, day or last)), **limits
        )


def grid(
    rows: pd.DataFrame, key: str, may_be_empty: Collection[str] = (), **options: Any
) -> pd.DataFrame | None:
    """An editable table. Returns its complete rows once they differ from `rows`, else None."""
    edited = st.data_editor(
        rows,
        key=f"{key} {memory.key_of(rows.to_json())}",
        hide_index=True,
        row_height=30,
        placeholder="–",
        **options,
    )
    optional = rows.columns[rows.isna().any() | rows.columns.isin(may_be_empty)]
    edited = edited.dropna(subset=rows.columns.drop(optional)).reset_index(drop=True)
    return None if edited.to_json() == rows.astype(edited.dtypes).to_json() else edited
