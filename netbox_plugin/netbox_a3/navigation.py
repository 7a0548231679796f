from netbox.plugins import PluginMenu, PluginMenuButton, PluginMenuItem

_BUTTONS = {"add": ("Add", "mdi mdi-plus-thick"), "bulk_import": ("Import", "mdi mdi-upload")}


def _item(model: str, text: str, can_add: bool = False) -> PluginMenuItem:
    adding = [f"netbox_a3.add_{model}"]
    buttons = [
        PluginMenuButton(f"plugins:netbox_a3:{model}_{view}", *look, permissions=adding)
        for view, look in _BUTTONS.items()
    ]
    return PluginMenuItem(
        link=f"plugins:netbox_a3:{model}_list",
        link_text=text,
        permissions=[f"netbox_a3.view_{model}"],
        buttons=buttons if can_add else [],
    )


menu = PluginMenu(
    label="A3",
    icon_class="mdi mdi-lan-check",
    groups=(
        ("Cabling", (_item("cableticket", "Tickets"), _item("run", "Runs"))),
        (
            "Design",
            (
                _item("fabric", "Fabrics", can_add=True),
                _item("blueprint", "Blueprints", can_add=True),
                _item("position", "Positions", can_add=True),
            ),
        ),
    ),
)
