"""The headers that cities give the columns of a list of points, as `key_of` spells them."""

from engine.tables.headers import Vocabulary
from engine.tables.point_lookup import ID_PHRASES, NAME_PHRASES
from engine.tables.words import word_set

POINT_PHRASES = {
    "id": ID_PHRASES,
    "name": f"{NAME_PHRASES}, location description, site description, location name, "
    "standortbeschreibung, location, localisation, localizacao, localizacion, ubicacion",
    "type": "type, category, categoria, kind, type point, type residuo, tiporesiduo, material, residuo, "
    "stream, fraccion, *residuo, *type, classe, class, categorie, kategorie, art, abfallart, fraktion, "
    "flux, tipologia, frazione",
    "lat": "lat, *lat, breite",
    "lon": "lon, *lon, lange, laenge",
    "y": "y, northing, norte, north, utm n, coord n, utmy, ycoord, coordy, *y, *northing, *norte, hochwert, "
    "nordwert, nord",
    "x": "x, easting, este, leste, east, utm e, coord e, utmx, xcoord, coordx, *x, *easting, *este, *leste, "
    "rechtswert, ostwert, est",
    "position": "geometry, wkt, geom, geometria, *lat lon, *lon lat, latlon, latlng, latlong, x y, xy, "
    "coord, position, posicao, posicion, gps, *coord, *wkt, *geom, *geo, location, localizacao, ubicacion, "
    "geometrie, posizione, localisation",
    "sd": "sd, std, stdev, stddev, sigma, spread, *desvio, *desviacion, *deviation, *variacao, *variacion, "
    "dp, cv, *sd, *std, *spread, *ecart type, *standardabweichung, streuung, *deviazione",
    "size": "*capacity, size, cap, *bin size, *volume bin, *bin volume, *volumen bin, *bin volumen, "
    "*tamanho, *tamano, *contenance, *fassungsvermogen, *bin grosse, grosse, *capienza, *volumetria",
    "count": "*qty bin, *num bin, *bin qty, *bin count, count, unidades, units, anzahl, *anzahl bin, "
    "*bin anzahl, stuck, stuckzahl, name bin, *nb bin, nb, total bin, bin",
    "mean": "mean, amount, demand, demanda, peso, weight, massa, masa, mass, volume, volumen, carga, load, "
    "qty, *mean, *amount, *peso, *weight, *demand, *demanda, *geracao, *generacion, *volume, *volumen, "
    "expected, *menge, *abfallmenge, masse, *tonnage",
    "unit": "unit, units, unidade, unidad, unite, einheit, unita, uom, unidade medida, unidad medida, "
    "unit measure, unita misura",
    "address": "address, endereco, direccion, morada, domicilio, logradouro, *address, *endereco, "
    "*direccion, *logradouro, rua, calle, street, via, name via, name rua, name calle, street name, "
    "street 1, on street, main street, *street name, *strasse, rue, voie, name rue, name voie, "
    "libelle voie, strada, toponimo, road, name logradouro, carrer, name carrer, "
    "str name, str",
    "number": "house num, num porta, num puerta, altura, lote, num, complemento, street num, address num, "
    "hausnummer, hausnr, haus num, hnr, civico, num civico, num voie, num rue, num via, num calle, portal, "
    "numeracao, numeracion, num predial, num imovel, "
    "num logradouro, num address, num endereco",
    "district": "*bairro, *barrio, *freguesia, *neighbourhood, *neighborhood, *district, *distrito, "
    "*quartier, *arrondissement, *stadtteil, *ortsteil, *bezirk, *stadtbezirk, *quartiere, borough, colonia",
    "city": "*cidade, *ciudad, *city, *municipio, town, concelho, localidad, localidade, ville, *commune, "
    "stadt, gemeinde, ort, comune, citta",
    "notes": "notes, note, notas, nota, obs, observacao, observacoes, observacion, observaciones, "
    "observacio, comments, comment, comentarios, remarks, description, referencia, remarque, remarques, "
    "commentaire, commentaires, observations, bemerkung, bemerkungen, hinweis, notiz, standpunkt, lage, "
    "osservazioni, annotazioni",
    "distribution": "distribution, distribuicao, distribucion, verteilung, distribuzione",
    "days": "days, day, weekdays, weekday, collection day, collection days, day collection, "
    "days collection, days semana, day semana, frequency, wochentag, wochentage, *collection day, "
    "*collection days, *day collection, *days collection, *frequency, *days, *day, *weekday, *schedule, "
    "*turno, *collection, *turnus, *calendario",
    "opens": "opens, abre, abertura, apertura, open, opening, opening time, time abertura, time apertura, "
    "time start, start time, start, window start, time window start, tw start, earliest, ready time, from, "
    "time from, desde, time desde, horario start, horario abertura, horario apertura, orario start, "
    "orario apertura, ouverture, time ouverture, offnet, offnung, von, dalle, *time start, *start time, "
    "*window start",
    "closes": "closes, fecha, fechamento, cierra, cierre, close, closing, closing time, time fechamento, "
    "time cierre, fecho, time end, end time, end, window end, time window end, tw end, latest, due time, "
    "to, until, time to, ate, hasta, time hasta, horario end, horario fechamento, horario cierre, "
    "orario end, orario chiusura, fermeture, time fermeture, schliesst, bis, chiusura, time chiusura, alle, "
    "*time end, *end time, *window end",
    "hours": "hours, opening hours, time window, window, horario, *horario, *hours, *time window, horaires, "
    "*horaires, *horaire, *orario, *orari, *offnungszeiten, *oeffnungszeiten, uhrzeit, zeitfenster, "
    "*funcionamento, *janela, *ventana, time",
    "service": "service min, service time, *tempo servico, *tiempo servicio, *tempo parada, servico min, "
    "servicio min, atendimento min, minutes at stop, minutos parada, service time min, service s, "
    "service sec, service seconds, service time s, service time sec, service minutes, *temps service, "
    "*standzeit, *tempo servizio, *tiempo parada",
    "fee": "fee per, fee, *fee, *tarifa, *tarif, *tariffa, taxa, taxa por, tasa, tasa por, custo por, "
    "preco por, precio por, costo por, *gebuhr",
    "trucks": "trucks, caminhoes, camiones, allowed trucks, caminhoes permitidos, camiones permitidos, "
    "camions, fahrzeuge",
    "route": "route, rota, ruta, roteiro, circuito, *route, *rota, *ruta, *circuito, *tournee, tour, "
    "percorso, giro",
    "order": "order, ordem, orden, sequence, sequencia, secuencia, seq, stop, parada, *order, *ordem, "
    "*orden, *ordre, *reihenfolge, *ordine",
}

POINT_WORDS = Vocabulary(
    POINT_PHRASES,
    {
        "day": "dia jour tag giorno",
        "days": "dias jours tage giorni",
        "frequency": "freq frequencia frecuencia frequence frequenza haufigkeit periodicidade periodicidad",
        "semana": "week semaine settimana",
        "time": "hora hr heure ora zeit",
        "start": "inicio inicial debut beginn inizio",
        "end": "fim fin final termino ende fine",
    },
)

STREET_PARTS = Vocabulary(
    {
        "before": "type via, type vial, type voie, type logradouro, type calle, type rua, clase via, "
        "clase vial, toponimo, dug",
        "after": "street type, street suffix",
        "letter": "zusatz, hausnummerzusatz, hausnummernzusatz, hausnr zusatz, letra, suffixe, esponente, "
        "house num suffix",
        "corner": "cross street, crossstreet, cross st, street 2, street name 2, intersection, esquina, "
        "cruce, cruzamento, transversal, querstrasse",
    }
)
"""Columns that complete an address: the kind of street, the letter of a number, the street that crosses."""

FILL_WORDS = word_set(
    "fill filling fullness nivel enchimento preenchimento llenado ocupacao ocupacion remplissage fullstand "
    "fullgrad riempimento"
)
"""A header with one of these is about a share of a container."""
