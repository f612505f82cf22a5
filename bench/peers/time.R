source(file.path(Sys.getenv("PEERS"), "exchange.R"))
suppressMessages({ library(gstat); library(sp); library(spacetime) })
# The readings come date by date, with every station on each.
dates <- as.Date("2020-01-01") + unique(input("time"))
first <- seq_len(length(input("x")) / length(dates))
readings <- STFDF(SpatialPoints(cbind(input("x"), input("y"))[first, ]), dates, data.frame(values = input("values")))

if (case == "variogram") {
  result <- timed(function() variogramST(values ~ 1, readings, tlags = 0:7, cutoff = 45, width = 3, na.omit = TRUE, progress = FALSE))
  output("gamma", result$gamma)
} else {
  model <- vgmST("sumMetric", space = vgm(0.3, "Sph", 90, 0.25), time = vgm(0.2, "Exp", 4), joint = vgm(1, "Exp", 40, 0.1), stAni = 10)
  attr(model, "temporal unit") <- "days"
  targets <- STF(SpatialPoints(expand.grid(x = input("axis"), y = input("axis"))), dates[1] + input("days"))
  nmax <- if (case == "local") 64 else Inf
  result <- timed(function() krigeST(values ~ 1, readings, targets, model, nmax = nmax, computeVar = case != "estimate", progress = FALSE))
  output("estimate", result$var1.pred)
  if (case != "estimate") output("variance", result$var1.var)
}
