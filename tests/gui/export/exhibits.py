"""Exhibits that are made without a window, and the text of their reports."""

import io
import shlex
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest

from core.cli.arguments import parse
from core.cli.command import how_to_repeat_run
from core.cli.run import run_model
from gui.export.exhibit import exhibit_of
from gui.tabs import tab_class


def run(flags):
    """The result and the exhibit of `lifegain run` with these flags."""
    arguments = parse(["run", *shlex.split(flags)])
    result = run_model(arguments)
    figures = tab_class(arguments.model).figures(result)
    return result, exhibit_of(arguments.model, result, figures, how_to_repeat_run(arguments, result.inputs))


def pdf_pages(pdf):
    """The text of each page, as a reader copies it."""
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    done = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True)
    return done.stdout.decode().split("\f")[:-1]


def odt_xml(odt, member="content.xml"):
    return ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(odt)).read(member))


def attribute(element, name):
    return next((value for key, value in element.items() if key.endswith("}" + name)), None)


def odt_paragraphs(odt):
    content = odt_xml(odt)
    for spaces in content.iterfind(".//{*}s"):
        spaces.text = " " * int(attribute(spaces, "c"))
    return ["".join(element.itertext()) for element in content.iter() if element.tag.endswith(("}p", "}h"))]
