# The peer's side of runPeer in bench/tools.js.
# Load it with source(file.path(Sys.getenv("PEERS"), "exchange.R")).
case <- commandArgs(trailingOnly = TRUE)[1]
input <- function(name) {
  path <- paste0(name, ".in")
  readBin(path, "double", file.size(path) / 8)
}
output <- function(name, values) writeBin(as.double(values), paste0(name, ".out"))

# The fastest of up to three runs, within about two seconds.
timed <- function(work) {
  seconds <- c()
  while (length(seconds) < 3 && sum(seconds) < 2) {
    start <- Sys.time()
    result <- work()
    seconds <- c(seconds, as.double(Sys.time() - start, units = "secs"))
  }
  output("seconds", min(seconds))
  result
}
