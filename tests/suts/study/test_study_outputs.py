import pytest


@pytest.mark.parametrize("subject", ["bytecount", "bmi", "circle", "date", "fld", "cld", "fldmod1",
                                     "max", "power_by_squaring", "tailjoin"])
def test_every_published_output_is_reproduced(setbve, study, subject):
    lines = (study / f"outputs/{subject}.tsv").read_text().splitlines()
    inputs, outputs = zip(*(line.rsplit("\t", 1) for line in lines))
    assert tuple(setbve("call", subject, input="\n".join(inputs)).stdout.splitlines()) == outputs
