source(file.path(Sys.getenv("PEERS"), "exchange.R"))
samples <- data.frame(x = input("x"), y = input("y"), z = input("z"), values = input("values"))
targets <- data.frame(x = input("tx"), y = input("ty"), z = input("tz"))
# Without statistics, which is R at its fastest.
output("estimate", timed(function() {
  fit <- loess(values ~ x + y + z, samples, span = 0.09, degree = 1, normalize = FALSE,
               surface = case, statistics = "none")
  predict(fit, targets)
}))
