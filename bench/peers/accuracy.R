# Hold-out predictions by gstat's automatic fit, on public data sets that ship with R's packages.
source(file.path(Sys.getenv("PEERS"), "exchange.R"))
suppressMessages({ library(gstat); library(sp) })
get_data <- function(name, package, object = name) {
  place <- new.env()
  suppressMessages(data(list = name, package = package, envir = place))
  as.data.frame(place[[object]])
}
frame <- function(x, y, values) {
  d <- na.omit(data.frame(x = x, y = y, values = values))
  d[!duplicated(d[1:2]), ]
}
sets <- list(
  "sic97-rainfall" = function() with(get_data("sic97", "gstat", "sic_full"), frame(X, Y, rainfall)),
  "sic2004-radiation" = function() with(get_data("sic2004", "gstat", "sic.test"), frame(x, y, dayx)),
  "walker-v" = function() with(get_data("walker", "gstat"), frame(X, Y, V)),
  "coal-ash" = function() with(get_data("coalash", "gstat"), frame(x, y, coalash)),
  "oxford-magnesium" = function() with(get_data("oxford", "gstat"), frame(XCOORD, YCOORD, MG1)),
  "oxford-elevation" = function() with(get_data("oxford", "gstat"), frame(XCOORD, YCOORD, ELEV)),
  "north-sea-pcb" = function() with(get_data("pcb", "gstat"), frame(x, y, log(PCB138))),
  "north-sea-depth" = function() with(subset(get_data("fulmar", "gstat"), year == 1998), frame(x, y, depth)),
  "davis-topography" = function() with(get_data("topo", "MASS"), frame(x, y, z)),
  "npr1-porosity" = function() with(get_data("npr1", "MASS"), frame(x, y, por)),
  "volcano" = function() {
    cells <- sample(length(volcano), 300)
    frame(10 * row(volcano)[cells], 10 * col(volcano)[cells], volcano[cells])
  }
)

set.seed(1)
d <- sets[[case]]()
for (name in names(d)) output(name, d[[name]])
for (round in 1:2) {
  fold <- sample(rep_len(0:4, nrow(d)))
  estimate <- variance <- rep(NA, nrow(d))
  for (k in 0:4) {
    train <- d[fold != k, ]
    # Its fit sometimes ends in a negative range, which krige refuses.
    try(silent = TRUE, suppressWarnings({
      model <- fit.variogram(variogram(values ~ 1, ~ x + y, train), vgm(c("Sph", "Exp", "Mat")), fit.kappa = TRUE, debug.level = 0)
      result <- krige(values ~ 1, ~ x + y, train, d[fold == k, ], model, debug.level = 0)
      estimate[fold == k] <- result$var1.pred
      variance[fold == k] <- result$var1.var
    }))
  }
  output(paste0("fold", round), fold)
  output(paste0("estimate", round), estimate)
  output(paste0("variance", round), variance)
}
output("seconds", 0)
