from netbox.api.routers import NetBoxRouter

from netbox_a3.api.views import fabric, records, run, ticket

router = NetBoxRouter()
router.register("blueprints", records.BlueprintViewSet)
router.register("fabrics", fabric.FabricViewSet)
router.register("positions", records.PositionViewSet)
router.register("runs", run.RunViewSet)
router.register("tickets", ticket.CableTicketViewSet)

urlpatterns = router.urls
