import strawberry
import strawberry_django

from netbox_a3.graphql import types


@strawberry.type(name="Query")
class A3Query:
    a3_blueprint: types.BlueprintType = strawberry_django.field()
    a3_blueprint_list: list[types.BlueprintType] = strawberry_django.field()
    a3_fabric: types.FabricType = strawberry_django.field()
    a3_fabric_list: list[types.FabricType] = strawberry_django.field()
    a3_position: types.PositionType = strawberry_django.field()
    a3_position_list: list[types.PositionType] = strawberry_django.field()
    a3_run: types.RunType = strawberry_django.field()
    a3_run_list: list[types.RunType] = strawberry_django.field()
    a3_ticket: types.CableTicketType = strawberry_django.field()
    a3_ticket_list: list[types.CableTicketType] = strawberry_django.field()
