"""The headers of tables of records and of weighbridge tickets."""

from collections.abc import Sequence

from engine.tables.dates import readings
from engine.tables.headers import WHOLE, Vocabulary
from engine.tables.numbers import is_number
from engine.tables.point_lookup import ID_PHRASES, NAME_PHRASES

WORDS = Vocabulary(
    {
        "date": "date, data, fecha, datum, timestamp, datetime, *date, *data, *fecha, *datum, *timestamp, "
        "when, time, *period, *periodo",
        "year": "year, ano, anio, annee, jahr, anno",
        "month": "month, mes, mois, monat, mese, *month, *mes",
        "day": "day, dia, jour, tag, giorno",
        "week": "week, semana, semaine, woche, kw, settimana, *week, *semana",
        "time": "time, hora, horario, heure, uhrzeit, ora, *hora, *time, *horario",
        "id": f"{ID_PHRASES}, num, bin, sensor, serial, *code",
        "name": NAME_PHRASES,
        "route": "route, rota, ruta, roteiro, trayecto, recorrido, circuito, itinerario, sector, setor, "
        "round, tournee, tour, giro, percorso, *route, *rota, *ruta, *roteiro, *trayecto, *circuito, "
        "*sector, *setor, zone, zona",
        "truck": "truck, caminhao, camiao, camion, *plate, *placa, *matricula, *patente, *registration, "
        "*kennzeichen, *targa, *immatriculation, reg, rego, *vehicle, *veiculo, *vehiculo, *viatura, "
        "*vehicule, *fahrzeug, *veicolo, *truck, *caminhao, *camion, prefixo",
        "trip": "trip, viagem, viaje, trip num, num trip, num viagem, num viaje, voyage, fahrt, viaggio",
        "ticket": "*ticket, *tiquete, *tique, *boleta, *docket, *receipt, *recibo, *comprovante, "
        "*transaction, *wiegeschein, *id pesagem, *num pesagem, *id pesaje, *num pesaje, *load id, "
        "*folio",
        "found": "*found, *encontrado, *encontrada, weighbridge, balanca, bascula",
        "net": "*net, *nett, *liquido, *liq, *neto, *netto, *nettogewicht, *payload",
        "gross": "*gross, *bruto, *brutto, *brut, *lordo, *bruttogewicht, *peso entrada, *peso inicial, "
        "*first weight, *1st weight, *inbound, *peso cheio, *peso lleno, entrada",
        "tare": "*tare, *tara, *leergewicht, *peso saida, *peso salida, *peso final, *second weight, "
        "*2nd weight, *weight out, *out weight, *outbound, *empty weight, *peso vazio, *peso vacio, "
        "saida, salida",
        "amount": "amount, weight, peso, qty, volume, volumen, mass, massa, masa, pesagem, pesaje, value, "
        "valor, collected, coletado, load, carga, tonnage, *amount, *weight, *peso, *volume, "
        "*volumen, *qty, *pesaje, *pesagem, *poids, *gewicht, *menge, *quantite, *quantita",
        "level": "*fill level before, *fullness, *fill, *level, *nivel, *enchimento, *llenado, *ocupacao, "
        "*remplissage, *fullstand, *riempimento",
        "mean": "*mean, *median, *moyenne, *mittel, *each, *collection",
        "no amount": "*threshold, *after, *capacity, *capacidade, *capacidad, *expected, *previsto, *price, "
        "*preco, *precio, *cost, *custo, *costo, *fee, *tarifa, *viajes, *viagens, *trips, "
        "*loads",
    }
)


def header_score(cells: Sequence[str]) -> int:
    """How like a header of records a row is. Dates along it count only beside a known header."""
    ranked = WORDS.ranked(cells[:500])
    scores = [WORDS.scores(cell) for cell in cells[:500]]
    sure = sum(any(score > WHOLE for score in found.values()) for found in scores)
    sure += bool(ranked["net"] or ranked["gross"]) * bool(ranked["route"] or ranked["truck"])
    dated = bool(ranked["date"] or ranked["day"] or ranked["month"])
    dated |= sum(bool(readings(cell)) and not is_number(cell) for cell in cells[:20]) > 1 - bool(sure)
    titled = sum(map(bool, cells)) > 2 or bool(ranked["id"] or ranked["name"] or ranked["date"])
    return min(sure, 4) + 5 * bool(ranked["found"] and dated) + 3 * (dated and titled and bool(sure))


def names(role: str, header: str) -> bool:
    return role in WORDS.scores(header)
