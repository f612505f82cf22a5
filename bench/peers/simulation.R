source(file.path(Sys.getenv("PEERS"), "exchange.R"))
suppressMessages({ library(gstat); library(sp) })

if (case == "cokriging") {
  read <- function(name) setNames(data.frame(lapply(paste0(name, c("x", "y", "z", "values")), input)), c("x", "y", "z", "values"))
  model <- function(sill, nugget) vgm(sill, "Exp", 37.76 / 3, nugget, anis = c(0, 0, 0, 1, 1.72 / 37.76))
  # gstat searches by plain distance, so the other side does too.
  g <- gstat(NULL, "a", values ~ 1, read("a"), locations = ~ x + y + z, model = model(1, 0.1), nmax = input("neighbors")[1])
  g <- gstat(g, "b", values ~ 1, read("b"), locations = ~ x + y + z, model = model(7.36, 0.3), nmax = input("neighbors")[2])
  g <- gstat(g, c("a", "b"), model = model(2, 0.05))
  targets <- expand.grid(x = input("axis"), y = input("axis"), z = input("levels"))
  result <- timed(function() predict(g, targets, debug.level = 0))
  output("estimate", result$a.pred)
  output("variance", result$a.var)
} else {
  samples <- data.frame(x = input("x"), y = input("y"), values = input("values"))
  coordinates(samples) <- ~ x + y
  targets <- SpatialPixels(SpatialPoints(expand.grid(x = input("axis"), y = input("axis"))))
  sill <- input("sill")
  set.seed(1)
  result <- timed(function()
    krige(values ~ 1, samples, targets, vgm(sill, "Exp", 100, 0.05 * sill), beta = mean(samples$values), nmax = 24, nsim = 10,
          indicators = case == "indicator", debug.level = 0))
  output("fields", as.matrix(result@data))
}
