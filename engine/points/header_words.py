"""The headers that cities give the columns of a list of points."""

from engine.tables.headers import Vocabulary
from engine.tables.point_lookup import ID_PHRASES, NAME_PHRASES

POINT_PHRASES = {
    "id": ID_PHRASES,
    "name": NAME_PHRASES,
    "type": "type, category, categoria, kind, type point, type residuo, tiporesiduo, material, residuo, "
    "stream, fraccion, *residuo, *type, classe, class",
    "lat": "lat, *lat",
    "lon": "lon, *lon",
    "y": "y, northing, norte, north, utm n, coord n, utmy, ycoord, coordy, *y, *northing, *norte",
    "x": "x, easting, este, leste, east, utm e, coord e, utmx, xcoord, coordx, *x, *easting, *este, *leste",
    "position": "geometry, wkt, geom, geometria, *lat lon, *lon lat, latlon, latlng, latlong, x y, xy, "
    "coord, position, posicao, posicion, gps, *coord, *wkt, *geom, *geo, location, localizacao, ubicacion",
    "sd": "sd, std, stdev, stddev, sigma, spread, *desvio, *desviacion, *deviation, *variacao, *variacion, "
    "dp, cv, *sd, *std, *spread",
    "size": "*capacidade, *capacidad, *capacity, size, cap, *bin size, *volume bin, *bin volume, "
    "*volumen bin, *tamanho, *tamano",
    "count": "*qty bin, *num bin, *bin qty, *bin count, count, unidades, units",
    "mean": "mean, amount, demand, demanda, peso, weight, massa, masa, mass, volume, volumen, carga, load, "
    "qty, *mean, *amount, *peso, *weight, *demand, *demanda, *geracao, *generacion, *volume, *volumen, "
    "expected",
    "address": "address, endereco, direccion, morada, domicilio, logradouro, *address, *endereco, "
    "*direccion, *logradouro, rua, calle, street, via, name via, name rua, name calle, street name",
    "number": "house num, num porta, num puerta, altura, lote, num, complemento",
    "district": "*bairro, *barrio, *freguesia, *neighbourhood, *neighborhood, *district, *distrito",
    "city": "*cidade, *ciudad, *city, *municipio, town, concelho, localidad, localidade",
    "notes": "notes, note, notas, nota, obs, observacao, observacoes, observacion, observaciones, "
    "observacio, comments, comment, comentarios, remarks, description, descricao, descripcion, referencia",
    "distribution": "distribution, distribuicao, distribucion",
    "days": "days, dias, weekdays, collection days, dias collection, dias semana, frequencia, frecuencia",
    "opens": "opens, abre, abertura, apertura, open, opening, opening time, hora abertura, hora apertura",
    "closes": "closes, fecha, fechamento, cierra, cierre, close, closing, closing time, hora fechamento, "
    "hora cierre, fecho",
    "service": "service min, service time, *tempo servico, *tiempo servicio, *tempo parada, servico min, "
    "servicio min, atendimento min, minutes at stop, minutos parada",
    "trucks": "trucks, caminhoes, camiones, allowed trucks, caminhoes permitidos, camiones permitidos",
    "route": "route, rota, ruta, roteiro, circuito, *route, *rota, *ruta, *circuito",
    "order": "order, ordem, orden, sequence, sequencia, secuencia, seq, stop, parada, *order, *ordem, *orden",
}

POINT_WORDS = Vocabulary(POINT_PHRASES)
