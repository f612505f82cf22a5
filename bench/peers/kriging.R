source(file.path(Sys.getenv("PEERS"), "exchange.R"))
suppressMessages({ library(gstat); library(sp) })
samples <- data.frame(x = input("x"), y = input("y"), values = input("values"))
coordinates(samples) <- ~ x + y
model <- vgm(1, "Exp", 100, 0.05)

if (case == "variogram") {
  result <- timed(function() variogram(values ~ 1, samples, cutoff = 470, width = 470 / 15))
  output("gamma", result$gamma)
} else {
  if (case == "leave-one-out") {
    result <- timed(function() krige.cv(values ~ 1, samples, model, verbose = FALSE, debug.level = 0))
  } else if (case == "fit-and-map") {
    targets <- SpatialPoints(expand.grid(x = input("east"), y = input("north")))
    result <- timed(function() {
      fitted <- suppressWarnings(fit.variogram(variogram(values ~ 1, samples), vgm(c("Sph", "Exp", "Mat")), fit.kappa = TRUE))
      krige(values ~ 1, samples, targets, fitted, debug.level = 0)
    })
  } else {
    targets <- SpatialPoints(expand.grid(x = input("axis"), y = input("axis")))
    result <- timed(function() krige(values ~ 1, samples, targets, model, nmax = input("neighbors"), debug.level = 0))
  }
  output("estimate", result$var1.pred)
  output("variance", result$var1.var)
}
