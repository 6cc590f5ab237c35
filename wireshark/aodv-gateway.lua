-- Shows aodv-gateway's messages in Wireshark: wireshark -X lua_script:aodv-gateway.lua FILE.pcap
-- Wireshark's own dissector still decodes what RFC 3561 defines. docs/protocol.md has the formats.

local proto = Proto("aodvgw", "AODV gateway discovery")
local PORT = 654
local ports = DissectorTable.get("udp.port")
local aodv = ports:get_dissector(PORT)

local RREQ, RREP, GWADV = 1, 2, 5
local RREQ_I, RREP_I = 0x04, 0x20
local HAS_WAY, HAS_ASK, HAS_EPOCH = 0x80, 0x40, 0x20

local f = {
  kind = ProtoField.string("aodvgw.kind", "Message"),
  rreq_i = ProtoField.bool("aodvgw.rreq.internet", "I flag", 8, nil, RREQ_I),
  rrep_i = ProtoField.bool("aodvgw.rrep.internet", "I flag", 8, nil, RREP_I),
  hops = ProtoField.uint8("aodvgw.hops", "Hop count"),
  id = ProtoField.uint32("aodvgw.id", "Broadcast id"),
  gateway = ProtoField.ipv4("aodvgw.gateway", "Gateway"),
  sequence = ProtoField.uint32("aodvgw.sequence", "Sequence number"),
  source = ProtoField.ipv4("aodvgw.source", "Source"),
  lifetime = ProtoField.uint32("aodvgw.lifetime", "Lifetime (ms)"),
  q = ProtoField.uint32("aodvgw.q", "Q (queued packets)"),
  n = ProtoField.uint32("aodvgw.n", "N (neighbours)"),
  extension = ProtoField.uint8("aodvgw.extension", "Extension", base.DEC,
    { [64] = "Path", [65] = "Load", [66] = "Airtime", [67] = "Beacon", [70] = "Path cost",
      [71] = "Sounding", [72] = "Beacons for single gateways", [73] = "Ways back" }),
  length = ProtoField.uint32("aodvgw.area.length", "Area length (m)"),
  width = ProtoField.uint32("aodvgw.area.width", "Area width (m)"),
  registered = ProtoField.uint16("aodvgw.registered", "nReg (users)"),
  nodes = ProtoField.uint16("aodvgw.nodes", "n (nodes known)"),
  cost = ProtoField.uint16("aodvgw.cost", "Cost (hundredths of a hop)"),
  epoch = ProtoField.uint32("aodvgw.epoch", "Epoch"),
  parent = ProtoField.ipv4("aodvgw.parent", "Parent"),
  asks = ProtoField.ipv4("aodvgw.asks", "Asks for a beacon from"),
  later_than = ProtoField.uint32("aodvgw.later_than", "Of an epoch later than"),
  metric = ProtoField.uint8("aodvgw.metric", "Path metric", base.DEC,
    { "Etx", "Airtime", "Energy", "Custom" }),
  path_cost = ProtoField.uint64("aodvgw.path_cost", "Path cost (thousandths)"),
  hello_number = ProtoField.uint16("aodvgw.hello_number", "Hello number"),
  heard = ProtoField.ipv4("aodvgw.heard", "Neighbour"),
  share = ProtoField.uint8("aodvgw.share", "Share of its hellos heard (255ths)"),
  about = ProtoField.ipv4("aodvgw.about", "About the gateway"),
  reach = ProtoField.uint8("aodvgw.reach", "Nodes that pass the ask on"),
  node = ProtoField.ipv4("aodvgw.node", "Node"),
  distance = ProtoField.uint32("aodvgw.distance", "Distance"),
  stride = ProtoField.uint8("aodvgw.stride", "Stride (power of two)"),
}
proto.fields = f
local truncated = ProtoExpert.new("aodvgw.truncated", "The message ends early",
  expert.group.MALFORMED, expert.severity.ERROR)
proto.experts = { truncated }

local PATH = { { f.q, 4 }, { f.n, 4 } }
local ADVERTISEMENT = {
  { f.hops, 1 }, { f.id, 4 }, { f.gateway, 4 }, { f.sequence, 4 }, { f.source, 4 }, { f.lifetime, 4 },
}
local WAY = { { f.hops, 1 }, { f.cost, 2 }, { f.epoch, 4 }, { f.gateway, 4 }, { f.parent, 4 } }
local EXTENSIONS = {
  [64] = PATH,
  [65] = { { f.length, 4 }, { f.width, 4 }, { f.registered, 2 }, { f.nodes, 2 } },
  [66] = { { f.cost, 2 } },
  [70] = { { f.metric, 1 }, { f.path_cost, 8 } },
}
local WAY_BACK = { { f.node, 4 }, { f.gateway, 4 }, { f.sequence, 4 }, { f.distance, 4 }, { f.stride, 1 } }
local BEACON, SOUNDING, GATEWAY_BEACONS, WAYS_BACK = 67, 71, 72, 73

local function has(byte, flag)
  return byte % (2 * flag) >= flag
end

-- Adds fields that follow each other from `at` and end by `limit`. Returns where they end.
local function add_fields(tree, bytes, at, limit, fields)
  for _, field in ipairs(fields) do
    if at + field[2] > limit then
      tree:add_proto_expert_info(truncated)
      return limit
    end
    tree:add(field[1], bytes(at, field[2]))
    at = at + field[2]
  end
  return at
end

local function add_beacon(tree, bytes, at, limit)
  local flags = bytes(at, 1):uint()
  at = at + 1
  for _, part in ipairs({
    { HAS_WAY, WAY }, { HAS_ASK, { { f.asks, 4 } } }, { HAS_EPOCH, { { f.later_than, 4 } } },
  }) do
    if has(flags, part[1]) then
      at = add_fields(tree, bytes, at, limit, part[2])
    end
  end
  return at
end

local function add_gateway_beacons(tree, bytes, at, limit)
  while at < limit do
    at = add_fields(tree, bytes, at, limit, { { f.about, 4 }, { f.reach, 1 } })
    if at < limit then
      at = add_beacon(tree, bytes, at, limit)
    end
  end
end

local function add_ways_back(tree, bytes, at, limit)
  while at < limit do
    at = add_fields(tree, bytes, at, limit, WAY_BACK)
  end
end

local function add_sounding(tree, bytes, at, limit)
  at = add_fields(tree, bytes, at, limit, { { f.hello_number, 2 } })
  while at < limit do
    at = add_fields(tree, bytes, at, limit, { { f.heard, 4 }, { f.share, 1 } })
  end
end

-- Returns the name that one of them gives to its message, if any.
local function add_extensions(tree, bytes, at)
  local name
  while at < bytes:len() do
    if at + 2 > bytes:len() or at + 2 + bytes(at + 1, 1):uint() > bytes:len() then
      tree:add_proto_expert_info(truncated)
      break
    end
    local kind, limit = bytes(at, 1):uint(), at + 2 + bytes(at + 1, 1):uint()
    local item = tree:add(f.extension, bytes(at, limit - at), kind)
    if kind == BEACON and limit > at + 2 then
      add_beacon(item, bytes, at + 2, limit)
      name = "Beacon"
    elseif kind == GATEWAY_BEACONS then
      add_gateway_beacons(item, bytes, at + 2, limit)
    elseif kind == WAYS_BACK then
      add_ways_back(item, bytes, at + 2, limit)
      name = "Announcement"
    elseif kind == SOUNDING then
      add_sounding(item, bytes, at + 2, limit)
    else
      add_fields(item, bytes, at + 2, limit, EXTENSIONS[kind] or {})
    end
    at = limit
  end
  return name
end

local function advertisement(bytes, tree)
  local at = add_fields(tree, bytes, 3, bytes:len(), ADVERTISEMENT)
  -- Q's first byte is 0, which is no extension's type.
  if at < bytes:len() and bytes(at, 1):uint() == 0 then
    at = add_fields(tree, bytes, at, bytes:len(), PATH)
  end
  add_extensions(tree, bytes, at)
  return "GWADV"
end

local function request(bytes, tree)
  tree:add(f.rreq_i, bytes(1, 1))
  add_extensions(tree, bytes, 24)
  return has(bytes(1, 1):uint(), RREQ_I) and "GWDSC" or nil
end

local function reply(bytes, tree)
  tree:add(f.rrep_i, bytes(1, 1))
  return add_extensions(tree, bytes, 20) or has(bytes(1, 1):uint(), RREP_I) and "GWREP" or nil
end

local OURS = { [RREQ] = request, [RREP] = reply, [GWADV] = advertisement }

function proto.dissector(bytes, info, root)
  local kind = bytes:len() >= 2 and bytes(0, 1):uint()
  if kind == GWADV then
    info.cols.protocol = "AODV"
    info.cols.info = ""
  else
    aodv:call(bytes, info, root)
  end
  if OURS[kind] then
    local tree = root:add(proto, bytes())
    local name = OURS[kind](bytes, tree)
    if name then
      tree:add(f.kind, bytes(0, 1), name)
      info.cols.info:prepend(name .. " ")
    end
  end
  return bytes:len()
end

ports:add(PORT, proto)
