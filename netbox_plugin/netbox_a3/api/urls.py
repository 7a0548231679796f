from netbox.api.routers import NetBoxRouter

from netbox_a3.api.views import fabric, records, run

router = NetBoxRouter()
router.register("blueprints", records.BlueprintViewSet)
router.register("fabrics", fabric.FabricViewSet)
router.register("positions", records.PositionViewSet)
router.register("runs", run.RunViewSet)
router.register("tickets", records.CableTicketViewSet)

urlpatterns = router.urls
