"""Phase matrices from the tower. The other studies in phase coordinates print theirs with these modules too."""

from ehvreport.sheet.sheet import Sheet
from ehvreport.spec.spec import Spec
from ehvreport.studies.line_constants import capacitance, impedance, reduction, sequence_values
from ehvreport.studies.line_constants.case import LineConstantsCase
from ehvreport.studies.line_constants.corridor import Corridor
from ehvreport.studies.line_constants.cross_section import describe_wires, work_distances
from ehvreport.studies.line_constants.medium import Medium
from ehvreport.studies.line_constants.texts import CARSON, DERI, KERSTING, T
from ehvreport.studies.registry import Study


def calculate(sheet: Sheet, case: LineConstantsCase, spec: Spec) -> None:
    medium = Medium.of(sheet, spec.site)
    sheet.setting(T("inputs.earth_model"), T(f"models.{case.earth_model}"), assumed=case.assumed("earth_model"))
    corridor = Corridor.of(case.lines, case, spec)

    with sheet.step("wires", source=KERSTING):
        describe_wires(sheet, corridor)
    with sheet.step("distances", source=KERSTING):
        elements = work_distances(sheet, corridor)
    with sheet.step("impedance", source={"carson": CARSON, "deri": DERI, "simple": KERSTING}[case.earth_model]):
        field = medium.constants(sheet)
        Z_all = impedance.all_wires(sheet, corridor, field, elements, case.earth_model)
    with sheet.step("capacitance", source=KERSTING):
        C_all = capacitance.all_wires(sheet, corridor, field, elements)
    with sheet.step("reduction", source=KERSTING):
        Z, C = reduction.impedance(sheet, corridor, Z_all), reduction.capacitance(sheet, corridor, C_all)
        sheet.publish("Z", Z.value, Z.unit)
        sheet.publish("C", C.value, C.unit)
        reduction.check_passive(sheet, Z, C)
    with sheet.step("sequences", source=KERSTING):
        sequence_values.work_circuits(sheet, corridor, field, Z, C)
        capacitance.partial(sheet, C)


STUDY = Study(LineConstantsCase, calculate)
