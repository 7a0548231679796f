"""The NetBox plugin: blueprints, fabrics, positions, runs and cable tickets."""

from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from netbox.plugins import PluginConfig

from a3_nornir import __version__
from a3_nornir.text import suggestion
from netbox_a3.ssh_settings import ssh_variables


class A3Config(PluginConfig):
    name = "netbox_a3"
    verbose_name = "A3"
    description = "Cabling tickets and logical IDs, worked out from LLDP and a blueprint"
    version = __version__
    base_url = "a3"
    min_version = "4.5.10"
    max_version = "4.7.99"
    middleware = ["netbox_a3.integration.branching.MainOnlyMiddleware"]
    default_settings = {
        "ssh": {},
        "keep_runs": 200,
        "job_timeout": 3600,
        "shard_size": 200,
        "shard_silence": 30,
    }

    def ready(self) -> None:
        super().ready()
        from netbox_a3 import signals
        from netbox_a3.integration import branching

        self._check_settings(settings.PLUGINS_CONFIG[self.name])
        branching.exempt_our_models()
        signals.connect(self)

    def _check_settings(self, given: dict[str, Any]) -> None:
        for name, value in given.items():
            try:
                if name not in self.default_settings:
                    raise ValueError(f" is unknown; {suggestion(name, self.default_settings)}")
                if name == "ssh":
                    ssh_variables(value)
                elif not isinstance(value, int) or value < 1:
                    raise ValueError(" should be a number above 0")
            except ValueError as problem:
                place = f"PLUGINS_CONFIG['netbox_a3']['{name}']"
                raise ImproperlyConfigured(f"{place}{problem}") from None


config = A3Config
