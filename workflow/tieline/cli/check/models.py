"""What equations of state lack."""

from tieline.components.component import Component
from tieline.errors import Problems
from tieline.models.peng_robinson import pure_constants
from tieline.regression.parameters import Layout
from tieline.regression.stages import check_predictable
from tieline.study.schema import Study


def check_models(study: Study, system_name: str, components: list[Component], problems: Problems) -> None:
    system, key = study.systems[system_name], ("systems", system_name)
    models = {name: model for name, model in system.models.items() if not model.is_surface}
    for component in components if models else []:
        with problems.gathering():
            pure_constants([component])
    for model_name, model in models.items():
        with problems.gathering():
            if not (system.runs or system.points or model.fixed_from):
                layout = Layout(model, system.components, (*key, "models", model_name))
                check_predictable(layout, layout.fixed({}), system.isotherms)
