from sklearn.datasets import load_wine
from sklearn.model_selection import cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

WINES, GROWERS = load_wine(return_X_y=True)


def score(kind, neighbors, c, gamma):
    """The share of wines whose grower is named rightly, by five-fold cross-validation."""
    model = KNeighborsClassifier(neighbors) if kind == "neighbors" else SVC(C=c, gamma=gamma)
    folds = cross_val_score(make_pipeline(StandardScaler(), model), WINES, GROWERS, cv=5)
    return {"value": folds.mean(), "folds": folds}
