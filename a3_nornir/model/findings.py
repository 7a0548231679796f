"""Notes and reasons as data: a code and its fields. All their sentences stand here."""

from dataclasses import dataclass, field
from enum import Enum, unique
from string import Formatter
from typing import Any

from a3_nornir.model.cables import End
from a3_nornir.text import counted, listed


@dataclass(frozen=True, slots=True)
class Finding:
    """`str` words it. Fields are JSON, and an error's has only its message, as `detail`."""

    code: str
    fields: dict[str, Any] = field(default_factory=dict, hash=False)

    def __str__(self) -> str:
        return _Wording().format(_SENTENCES.get(self.code, "{detail}"), **self.fields)


@unique
class Code(Enum):
    """Call one with its fields to make a finding. Scripts see `ROLE_OPEN` as `role-open`.

    After a colon, a number takes its noun, and a list its longest length or what joins its items.
    """

    # Notes on the evidence
    OTHER_HOSTNAMES = "Known to LLDP by another name than the inventory's: {hostnames: as }."
    SEVERAL_ANSWERS = (
        "The output of {devices} lists its neighbours more than once, perhaps from different "
        "times. Only one list was read."
    )
    STALE_ENTRIES = "Entries left from earlier cabling were passed over on {ends}."
    SHARED_SEGMENT = "Several devices are heard at once, as through a switch or hub, on {ends}."
    NO_INTERFACE = "The inventory has no interface for the cable on {ends}."
    LOOPBACK_PLUG = "A port hears itself, as through a loopback plug, on {ends}."
    OUTSIDE_FABRIC = "Outside the fabric: {name}, on {ends}."
    MANY_OUTSIDE = "{count:neighbour} on {ports:port} are outside the fabric: {names}."
    NOT_IN_FABRIC = "Not in the fabric, so left out: {names}."
    NOT_SWITCHES = (
        "Left out {count:device} that nothing marks as a switch and nobody hears ({devices:4}). "
        "Set the fabric's device roles to say which belong."
    )
    # Notes on a cable file
    NAMES_MERGED = "Read as one device each: {names: = }."
    NAMES_KEPT_APART = "Read as different devices, since their cables differ: {names: / }."
    OTHER_CABLES = (
        "Left out {count:cable} for power, consoles, management or networks outside the fabric."
    )
    NAMELESS_NODES = "Left out {count:cable} to adapters that give no host's name."
    PORTS_GIVEN_TWICE = "The file gives {ends} to several cables, so those ports count as unknown."
    PATCH_PANELS = "Read as patch panels: {names}."
    SEVERAL_RACKS = "The file gives more than one rack for {devices}."
    UNLINKED_CONTAINERS = "Left out containers with no link to a node: {names}."
    ROWS_SKIPPED = "Skipped {count:row} with no far end: {where}."
    SHEETS_SKIPPED = "Skipped worksheets that are hidden or have no header: {names}."
    MISSPELT_NAME = "{device} and {other} are taken for two devices. Is one misspelt?"
    # Notes on a plan
    IN_THE_PLAN = "In the plan: {note}"
    PLAN_LEAVES_OPEN = "The plan gives no far end for {ends}, so those cables were not checked."
    PLANNED_BUT_OUTSIDE = (
        "The ports planned for {devices} lead to something that is not one of the fabric's "
        "devices, so those cables were not checked."
    )
    PORTS_NOT_COMPARED = "The design names no port like {ends}, so only the far ends were checked."
    # Notes on the placement
    TOO_FEW_READ = (
        "Only {read} of {switches} switches could be read, too few to trust a placement. "
        "No ticket or ID has changed."
    )
    NO_SWITCH = "The fabric has no switch to check. No ticket or ID has changed."
    OTHER_DESIGN = (
        "This fabric is not of the design {design}: {wrong} of its {cables:cable} would have to "
        "go. No ticket or ID has changed. If the design is right after all, use --force."
    )
    OTHER_SHAPE = "The fabric has {found}. The design has {planned}."
    OTHER_PORTS = (
        "{count:cable} join the right devices on other ports than the design's, such as {ends}."
    )
    TOO_FEW_PLACES = "The design has no place for {count:device}."
    NO_ROLE_ADMITS = "No role's match or device_role admits {devices}; their cables are left alone."
    ROLE_OPEN = (
        "The cables leave the role of {count:device} open ({roles}), so their IDs are provisional. "
        "A role's device_role or match, a pin, or servers that are heard would settle it."
    )
    POSITION_OPEN = "The cables do not settle the position of {devices}: IDs are provisional."
    NO_PLACE = "The design has no place left for {devices}."
    PASSIVE_UNHEARD = "Passive and not heard, which is no fault: {devices}."
    PASSIVE_PARTLY_HEARD = "Passive and heard on too few cables, which is no fault: {devices}."
    DOUBTFUL_PIN = (
        "Half or more of the cables of {devices} do not fit where it is pinned. Is the pin right?"
    )
    NAMED_OTHERWISE = "Every {role} is named like a {other}. Are the blueprint's numbers right?"
    RELEASE_WOULD_SAVE = (
        "New logical IDs for {devices} would save disconnecting {cables:cable}. "
        "To accept that, release them."
    )
    TAKES_OVER = "{device} takes over {logical_id} from {missing}, which is missing."
    RANGE_NOT_CHECKED = (
        "A rule's port range names no port of the kind on {devices}, so it was not checked there."
    )
    IDS_OFF_TEMPLATE = (
        "{count:held ID} no longer follow the templates, and stay until they are released: "
        "{held} would be {templated}."
    )
    ADDRESSES_INCOMPLETE = "Addresses are incomplete, as {detail}."
    LEARNT = "With no blueprint, the fabric was taken for {design}. `a3 learn` prints that design."
    LITTLE_PATTERN = (
        "This fabric is too small or irregular to show much of a pattern, so most mistakes would "
        "pass for its design."
    )
    # Why a suspect
    ODD_PORTS = (
        "The cabling from {ends} to {far} breaks the pattern of ports that other devices keep, by "
        "{support} votes to {opposition}."
    )
    OUT_OF_NAME_ORDER = (
        "{ends} lead to {far}, though the ports around them follow the names' order."
    )
    ODD_NEIGHBOURS = (
        "The cabling from {ends} to {far} gives these devices other neighbours than their siblings "
        "have, by {support} votes to {opposition}."
    )
    LACKS_SIBLINGS_CABLE = "{devices} lack a cable that {others:other such pair} have."
    FEWER_CABLES = (
        "{device} is heard on {cables:cable}, which is fewer than {fuller:other server} like it."
    )
    PORTS_CHANGED = "The cable from {far} was in {was} at the last run, and is now in {end}."
    WAS_A_SUSPECT = "No rule is broken. A person made this ticket from a suspect: {evidence}"
    # Why a switch is unread, beside the errors' own codes
    SAME_SWITCH = "its address leads to the same switch as {devices}"
    OTHER_SWITCH = "its address leads to {name}"
    # Why a cable is unverified
    REPORTS_DISAGREE = "the reports on {end} disagree and their ages do not decide: {reports}"
    UNIDENTIFIED = "it hears {name}, which nothing identifies; suspected: {devices:4}"
    UNIDENTIFIED_AMONG_MANY = "it hears {name}, which nothing identifies; suspected: {count:device}"
    HEARS_OWN_SWITCH = "it hears its own switch, which does not say from which port"
    PORTS_DISAGREE = "{devices} hear each other on ports that do not match"
    ENDS_ON_PANEL = "its cable ends on a patch panel, and the file does not say where that leads"
    ENDS_UNPAIRED = "its cable has several ends on each side, and the file does not pair them"
    BOTH_UNREAD = "neither end could be read"
    NO_LLDP = "{device} does not seem to run LLDP"
    UP_BUT_SILENT = "the link is up at {ends} but LLDP is silent there; it may be switched off"
    PLACED_WITHOUT_CABLES = "its ends may be in other places, since not all cables could be traced"
    MAY_BE_STRANGER = "it may be the cable in {end}, whose neighbour could not be named"
    MAY_BE_DOUBTFUL_CABLE = "it may be the doubtful cable in {end}"
    # What was seen of a cable: parts of other sentences
    HEARS = "{end} hears {far}"
    HEAR_EACH_OTHER = "{ends} hear each other"
    CONNECTED = "{ends} are connected"
    # Why a ticket
    PORT_SHUT = "{end} is shut down, and should carry the link to {far}. No cable need be touched."
    PORT_LIKELY_SHUT = (
        "{device} lacks a link to {far}, and {ends} is shut down. No record says which port that "
        "cable is in, so check the port's description before you enable it."
    )
    ALSO_SHUT = "{end} is shut down, so the network team must enable it too."
    NO_TRANSCEIVER = "Look at {end} first: it holds no transceiver."
    ERROR_DISABLED = "Look at {end} first: the switch has disabled it after errors; see its log."
    NO_LIGHT = (
        "{end} receives no light ({light} dBm): look at its fibre, and at the far transmitter."
    )
    LOW_LIGHT = (
        "Look at {end} first: its light is low ({light} dBm), so clean and reseat its fibre."
    )
    UP_ALONE = "{end} has a link while the other end has none, so its cable leads somewhere else."
    LINK_DOWN = "The link is down at {ends}."
    BLUEPRINT_TOO_SMALL = (
        "{device} is cabled like {sibling}, so the likelier cause is a blueprint with too few "
        "{role} positions. If the device belongs here, unplug nothing: accept it as built."
    )
    UNPLACED_DEVICE = "{seen}, but the blueprint has no place left for {devices}."
    LOOP = "{seen}, but that is a loop on one device."
    PORT_NOT_ALLOWED = "{seen}, but the rule for that cable does not allow {ends}."
    PORTS_HELD_OTHERWISE = "{seen}, but the link addresses in NetBox pair the ports otherwise."
    PORTS_PAIRED_OTHERWISE = "{seen}, but the blueprint pairs those ports otherwise."
    PORT_NEEDED = "{seen}, but another cable has no port to use except {ends}."
    OVER_QUOTA = "{seen}, but {device} may have only {most:such cable}."
    UNEXPECTED_LINK = "{seen}, but the blueprint has no cable between {logical_ids}."
    SURPLUS_LINK = "{seen}, but the blueprint has only {wanted:cable} between {logical_ids}."
    MISSING_LINK = "{a} ({a_id}) needs {wanted:cable} to {b} ({b_id}) and has none."
    TOO_FEW_LINKS = "{a} ({a_id}) needs {wanted:cable} to {b} ({b_id}) and has {found}."
    NEEDS_RULE_PORTS = "{a} ({a_id}) needs {wanted:cable} to {b} ({b_id}), on the rule's ports."
    NEEDS_EXACT_PORTS = "{a} ({a_id}) needs a cable to {b} ({b_id}), in {ends}."
    UNDER_QUOTA = (
        "{device} needs at least {least:cable} by this rule. Any switch that it allows would do "
        "as well as {switch}."
    )
    NEEDS_HELD_PORTS = (
        "{a} ({a_id}) needs {wanted:cable} to {b} ({b_id}), from {a_port} to {b_port}, which have "
        "its addresses."
    )
    NOT_IN_PLAN = "{seen}, but the plan has no such cable."
    DEVICE_NOT_IN_PLAN = "{seen}, but the plan has no {devices}."
    PLANNED_LINK = "The plan has a cable between {ends}."
    CABLED_AS_ANOTHER = "{device} has the cables that the plan gives {planned}."
    WAS_LISTED = "It was known to be in {ends}."
    GONE_SILENT = "It was known to be there, but nothing is heard on {ends} now."
    ANY_SERVER = (
        "Nothing says which server should move: {devices} are cabled alike, and any of them "
        "will do."
    )
    EITHER_CABLE = (
        "The cable between {ends} could go instead: neither other devices' ports nor the last run "
        "tell the two apart. This choice follows the order of ports and positions."
    )
    RESTS_ON_OPEN_POSITION = (
        "The cables do not settle the position of {devices}, so another fix may be as small. This "
        "one agrees best with the last run, the ports and the names."
    )
    PORT_NOT_FREE = (
        "The cable belongs in {end}, which is disabled, ignored or in use for something else. "
        "Free it first."
    )
    WHERE = "Where: {places:; }."
    EMPTY_POSITIONS = "The design has {logical_ids}, and no device is heard there."
    HOLDER_UNREAD = "{device} was {logical_id}{where}. It could not be read: {reason}."
    HOLDER_GONE = "{device} was {logical_id}{where}. It is gone."
    NEITHER_READ_NOR_HEARD = "Neither read nor heard: {devices}."
    # Why no placement disconnects fewer cables
    NOTHING_TO_DISCONNECT = "No cable has to be disconnected."
    ALL_HELD = "Every cabled device is named in a plan, pinned or held, so its place is settled."
    COUNTED = (
        "The cables to disconnect are loops, lie between pinned or held devices, or are more than "
        "a device or a pair of devices can have in any allowed position."
    )
    DETOURS = "A placement that kept any of these cables would lose at least as many others."
    SEARCHED = "An exhaustive search found no placement that disconnects fewer cables."
    UNPROVEN = "No argument shows that disconnecting fewer cables would not do."
    UNSOLVED = "Nothing was solved."

    @property
    def key(self) -> str:
        return self.name.lower().replace("_", "-")

    def __call__(self, **fields: object) -> Finding:
        return Finding(self.key, {name: _plain(value) for name, value in fields.items()})


_SENTENCES = {code.key: code.value for code in Code}


def _plain(value: object) -> object:
    if isinstance(value, End):
        return {"device": value.device, "port": value.port}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, Finding) else value


class _Wording(Formatter):
    def format_field(self, value: Any, spec: str) -> str:
        if isinstance(value, int):
            return counted(value, spec) if spec else f"{value:,}"
        if isinstance(value, dict):
            return str(End(**value))
        if not isinstance(value, list):
            return str(value)
        if value and isinstance(value[0], list):
            return listed(map(spec.join, value))
        items = [self.format_field(item, "") for item in value]
        return spec.join(items) if spec and not spec.isdigit() else listed(items, int(spec or 6))
