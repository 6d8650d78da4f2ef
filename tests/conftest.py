"""Fixtures for all tests. Only those that ask for `qgis_app`, `provider` or `project` start QGIS."""

import pytest

import qgis_app as app

app.load_package()


@pytest.fixture(scope="session")
def qgis_app():
    """QGIS and Processing, running headless."""
    return app.start_qgis()


@pytest.fixture(scope="session")
def provider(qgis_app):
    """The plugin's provider, registered."""
    app.start_plugin()
    return qgis_app.processingRegistry().providerById("boundarylabeling")


@pytest.fixture
def project(provider):
    """The current project, empty before and after the test."""
    from qgis.core import QgsProject

    QgsProject.instance().clear()
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture(scope="session")
def shared():
    """The folder of real data and solved cases beside the checkout."""
    if not app.SHARED.is_dir():
        pytest.skip("there is no shared/ folder beside the checkout")
    return app.SHARED
