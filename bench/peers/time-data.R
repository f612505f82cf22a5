# Hands over daily series that come with R's spacetime and gstat, with a column for each day.
source(file.path(Sys.getenv("PEERS"), "exchange.R"))
suppressMessages({ library(gstat); library(sp); library(spacetime) })
if (case == "air") {
  data(air)
  places <- coordinates(stations)
  values <- air[, format(dates, "%Y") == "2008"]
} else {
  data(wind)
  degrees <- function(text) as.numeric(char2dms(as.character(text)))
  places <- cbind(degrees(wind.loc$Longitude), degrees(wind.loc$Latitude))
  values <- t(as.matrix(wind[wind$year == 61, as.character(wind.loc$Code)]))
}
known <- !is.na(values)
output("x", places[row(values)[known], 1])
output("y", places[row(values)[known], 2])
output("time", col(values)[known])
output("values", values[known])
output("seconds", 0)
