"""Azeotropes from elsewhere, and a study's own group polynomials, as a study file gives them."""

from typing import Annotated, Literal

from pydantic import Field

from tieline.study.fields import Number, Pressure, Section, Temperature, Texts

PUBLISHED_GROUPS = "groups"  # what `parameters` calls the polynomials that come with Tieline


class ListedAzeotrope(Section):
    """`x` has every component of the azeotrope. `phase` is for a value that was read from a boiling surface."""

    x: dict[str, Number]
    T: Temperature
    P: Pressure | None = None
    type: Literal["minimum", "maximum", "saddle"] | None = None
    phase: Literal["liquid", "vapour"] | None = None


class GroupPolynomials(Section):
    """`binaries` are models, as `system/model`."""

    binaries: Texts
    degree: Annotated[int, Field(ge=0, le=4)] | None = None
