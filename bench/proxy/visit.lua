-- A browser's requests. With the argument "strangers", each comes from a visitor whom the proxy has not seen.
wrk.headers["Accept"] = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"

local are_strangers, visitor, same

function init(args)
  are_strangers, visitor, same = args[1] == "strangers", os.time() * 1000000, wrk.format()
end

function request()
  if not are_strangers then return same end
  visitor = visitor + 1
  wrk.headers["Cookie"] = string.format("visitor=%.0f", visitor)
  return wrk.format()
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format('{"rate": %f, "p50": %d, "errors": %d}\n', summary.requests / summary.duration * 1e6,
    latency:percentile(50), errors.connect + errors.read + errors.write + errors.status))
end
