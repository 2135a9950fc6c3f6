-- For wrk: posts the file that follows "--", and prints the outcome as JSON. Latencies are in microseconds.
function init(arguments)
  wrk.method = "POST"
  wrk.headers["Content-Type"] = "application/xml"
  wrk.body = assert(io.open(arguments[1], "rb")):read("*a")
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format('{"rate":%f,"p50":%d,"p99":%d,"errors":%d}',
    summary.requests / summary.duration * 1e6, latency:percentile(50), latency:percentile(99),
    errors.connect + errors.read + errors.write + errors.status + errors.timeout))
end
