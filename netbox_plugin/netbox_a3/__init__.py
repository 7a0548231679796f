"""The NetBox plugin: blueprints, fabrics, positions, runs and cable tickets."""

from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from netbox.plugins import PluginConfig

from a3_nornir import __version__
from a3_nornir.text import listed, suggestion

_SSH_SETTINGS = ("username", "password", "key_file", "config", "known_hosts", "timeout")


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
            if name not in self.default_settings:
                problem = f"is unknown; {suggestion(name, self.default_settings)}"
            elif name == "ssh":
                is_valid = isinstance(value, dict) and value.keys() <= set(_SSH_SETTINGS)
                problem = (
                    "" if is_valid else f"should be a dict with any of {listed(_SSH_SETTINGS)}"
                )
            else:
                problem = (
                    "" if isinstance(value, int) and value > 0 else "should be a number above 0"
                )
            if problem:
                raise ImproperlyConfigured(f"PLUGINS_CONFIG['netbox_a3']['{name}'] {problem}")


config = A3Config
